/** The JavaScript that builds a value from the message that is being received. */
import { isDirect, isPositional, type HostField, type Recursion, type TypeId } from "../../ir/boundary.ts";
import type { Script } from "./script.ts";
import { block, literalKey, quote } from "./text.ts";
import { isBigInt, outbound } from "./values.ts";

/** An expression. `within` is the recursion whose node is being read; `target` is as for `outbound`. */
export function readValue(script: Script, id: TypeId, within?: Recursion, target?: string): string {
  const { helpers } = script;
  const type = script.typeAt(id);
  if (type.kind === "unit" || type.kind === "never") return "undefined";
  if (isBigInt(type)) {
    return type.text === "i64" ? `BigInt.asIntN(64, ${helpers.call("nextBigInt")})` : helpers.call("nextBigInt");
  }
  if (isDirect(type)) return outbound(script, id, helpers.call("next"), target);
  const recursion = script.recursionOf(id);
  const inside = recursion === within ? within : undefined;
  if (!recursion?.nodes.includes(id)) return `${reader(script, id, inside)}(${inside ? "nodes" : ""})`;
  if (inside) return `nodes[${helpers.call("next")}]`;
  const readers = script.define("readers", recursion.nodes[0], (name) => {
    return `const ${name} = [${recursion.nodes.map((node) => reader(script, node, recursion)).join(", ")}];`;
  });
  return helpers.call("readNodes", readers);
}

function reader(script: Script, id: TypeId, within: Recursion | undefined): string {
  return script.define(within ? "readInNode" : "read", id, (name) => {
    const part: Part = (type) => readValue(script, type, within);
    return `function ${name}(${within ? "nodes" : ""}) ${block(body(script, id, part))}`;
  });
}

type Part = (type: TypeId) => string;

function body(script: Script, id: TypeId, part: Part): string[] {
  const type = script.typeAt(id);
  const next = (): string => script.helpers.call("next");
  const collection = (empty: string, add: string): string[] => [
    `const items = ${empty};`,
    `for (let count = ${next()}; count > 0; count--) items.${add};`,
    "return items;",
  ];
  const choice = (values: readonly string[]): string[] => [
    `switch (${next()}) ${block(values.map((value, index) => `case ${index}:\n  return ${value};`))}`,
  ];
  switch (type.kind) {
    case "array":
      return collection("[]", `push(${part(type.element)})`);
    case "set":
      return collection("new Set()", `add(${part(type.element)})`);
    case "map":
      return collection("new Map()", `set(${type.parts.map(part).join(", ")})`);
    case "option":
      return [`return ${next()} === 0 ? undefined : ${part(type.element)};`];
    case "result":
      return choice([`{ ok: true, value: ${part(type.parts[0])} }`, `{ ok: false, error: ${part(type.parts[1])} }`]);
    case "record":
      return [`return ${isPositional(type.fields) ? tuple(type.fields, part) : object([], type.fields, part)};`];
    case "enum":
      return choice(
        type.variants.map(({ name, fields }) => {
          const tag = `tag: ${quote(name)}`;
          return isPositional(fields) ? `{ ${tag}, values: ${tuple(fields, part)} }` : object([tag], fields, part);
        }),
      );
    case "union":
      return choice(type.members.map(part));
    default:
      throw new Error(`a ${type.kind} has no reader`);
  }
}

function tuple(fields: readonly HostField[], part: Part): string {
  return `[${fields.map(({ type }) => part(type)).join(", ")}]`;
}

function object(first: readonly string[], fields: readonly HostField[], part: Part): string {
  const members = [...first, ...fields.map(({ name = "", type }) => `${literalKey(name)}: ${part(type)}`)];
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}
