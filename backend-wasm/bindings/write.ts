/** The JavaScript that checks a value and lists it in a message. */
import {
  copiedParts,
  isDirect,
  isPositional,
  type HostField,
  type HostType,
  type Recursion,
  type TypeId,
} from "../../ir/boundary.ts";
import type { Script } from "./script.ts";
import { block, member, quote } from "./text.ts";
import { unionTests } from "./unions.ts";
import { inbound, isBigInt, variantNames } from "./values.ts";

/** A statement. `place` is the text of the arguments `at, key`; `within` is the recursion whose node is being written. */
export function writeValue(
  script: Script,
  id: TypeId,
  out: string,
  value: string,
  place: string,
  within?: Recursion,
): string {
  const { helpers } = script;
  const type = script.typeAt(id);
  if (type.kind === "unit") return `${helpers.call("checkUnit", value, place)};`;
  if (isDirect(type)) {
    const { checked, give, detail } = inbound(script, id, value, place);
    if (give) return `${out}.attach(${give}, ${checked}${detail ? `, ${detail}` : ""});`;
    return isBigInt(type) ? `${helpers.call("pushBigInt", out, checked)};` : `${out}.push(${checked});`;
  }
  const recursion = script.recursionOf(id);
  const inside = recursion === within ? within : undefined;
  const kind = recursion?.nodes.indexOf(id) ?? -1;
  if (!recursion || kind < 0)
    return `${writer(script, id, inside)}(${out}, ${value}, ${place}${inside ? ", pending" : ""});`;
  if (inside) return `${helpers.call("putOff", out, "pending", kind, value, place)};`;
  const writers = script.define("writers", recursion.nodes[0], (name) => {
    return `const ${name} = [${recursion.nodes.map((node) => writer(script, node, recursion)).join(", ")}];`;
  });
  return `${helpers.call("writeNodes", out, writers, kind, value, place)};`;
}

function writer(script: Script, id: TypeId, within: Recursion | undefined): string {
  return script.define(within ? "writeInNode" : "write", id, (name) => {
    const part: Part = (type, value, place) => writeValue(script, type, "out", value, place, within);
    return `function ${name}(out, value, at, key${within ? ", pending" : ""}) ${block(body(script, id, part))}`;
  });
}

type Part = (type: TypeId, value: string, place: string) => string;

function body(script: Script, id: TypeId, part: Part): string[] {
  const { helpers } = script;
  const type = script.typeAt(id);
  const object = (): string => `const here = ${helpers.call("checkObject", "value", "at, key")};`;
  switch (type.kind) {
    case "array":
      return [
        `const here = ${helpers.call("checkArray", "value", "at, key")};`,
        "const { length } = value;",
        "out.push(length);",
        `for (let i = 0; i < length; i++) ${part(type.element, "value[i]", "here, i")}`,
      ];
    case "set":
    case "map":
      return collection(script, type, part);
    case "option":
      return [
        "if (value === undefined || value === null) return out.push(0);",
        "out.push(1);",
        part(type.element, "value", "at, key"),
      ];
    case "result":
      return [
        object(),
        `const isOk = ${helpers.call("checkBool", "value.ok", 'here, ".ok"')};`,
        "out.push(1 - isOk);",
        `if (isOk) ${part(type.parts[0], "value.value", 'here, ".value"')}`,
        `else ${part(type.parts[1], "value.error", 'here, ".error"')}`,
      ];
    case "record":
      return isPositional(type.fields)
        ? positional(script, type.fields, "value", "at, key", part)
        : [object(), ...named(script, type.fields, part)];
    case "enum": {
      const cases = type.variants.flatMap(({ fields }, index) => {
        const lines = isPositional(fields)
          ? ["const { values } = value;", ...positional(script, fields, "values", 'here, ".values"', part)]
          : named(script, fields, part);
        return fields.length === 0 ? [] : `case ${index}: ${block([...lines, "break;"])}`;
      });
      const variant = helpers.call("checkName", "value.tag", variantNames(script, id), 'here, ".tag"');
      return [object(), `const variant = ${variant};`, "out.push(variant);", `switch (variant) ${block(cases)}`];
    }
    case "union":
      return [
        ...unionTests(script, id).map(({ test, index }) => {
          const lines = [`out.push(${index});`, `return ${part(type.members[index], "value", "at, key")}`];
          return `if (${test}) ${block(lines)}`;
        }),
        `throw ${helpers.call("wrongType", "value", quote(`a value of type ${type.text}`), "at, key")};`,
      ];
    default:
      return [`throw ${helpers.call("wrongType", "value", quote("absent, since its type is never"), "at, key")};`];
  }
}

function named(script: Script, fields: readonly HostField[], part: Part): string[] {
  return fields.map(({ name = "", type }) => {
    const value =
      name in Object.prototype ? script.helpers.call("ownField", "value", quote(name)) : member("value", name);
    return part(type, value, `here, ${quote(`.${name}`)}`);
  });
}

function positional(script: Script, fields: readonly HostField[], array: string, place: string, part: Part): string[] {
  return [
    `const inside = ${script.helpers.call("checkTuple", array, fields.length, place)};`,
    ...fields.map(({ type }, index) => part(type, `${array}[${index}]`, `inside, ${index}`)),
  ];
}

/** It counts as it goes, since a getter inside may change the collection's size. */
function collection(script: Script, type: HostType, part: Part): string[] {
  const isMap = type.kind === "map";
  const views = isMap ? ["keys", "values"] : ["values"];
  const items = isMap ? ["entry[0]", "entry[1]"] : ["entry"];
  const steps = copiedParts(type).map((each, index) => part(each, items[index], `${views[index]}, count`));
  return [
    `const here = ${script.helpers.call("checkCollection", "value", isMap ? '"Map"' : '"Set"', "at, key")};`,
    ...views.map((view) => `const ${view} = { at: here, key: ".${view}()" };`),
    "const slot = out.length;",
    "let count = 0;",
    "out.push(0);",
    `for (const entry of value) ${block([...steps, "count++;"])}`,
    "out.numbers[slot] = count;",
  ];
}
