/** The JavaScript around calls across the boundary. Users' names appear only as keys, as strings, and after a `$`. */
import { hasResult, isDirect, LINKS, outputsOf } from "../../ir/boundary.ts";
import type { HostFunction, HostParam, HostSignature, HostType, TypeId } from "../../ir/boundary.ts";
import { readValue } from "./read.ts";
import type { Script } from "./script.ts";
import { block, Identifiers, member, propertyKey, quote } from "./text.ts";
import { inbound, outbound } from "./values.ts";
import { writeValue } from "./write.ts";

/** A JavaScript value on its way in. */
interface Given {
  readonly type: TypeId;
  readonly value: string;
  /** The text of the arguments `at, key`. */
  readonly place: string;
}

/** Statements that check values and keep them in `variable`, and then an expression for the one number they become. */
function passIn(script: Script, given: readonly Given[], variable: string): { checks: string[]; number: string } {
  const [first] = given;
  if (given.length === 1 && isDirect(script.typeAt(first.type))) {
    const { checked, give, detail } = inbound(script, first.type, first.value, first.place);
    const number = give ? `${give}(${variable}${detail ? `, ${detail}` : ""})` : variable;
    return { checks: [`const ${variable} = ${checked};`], number };
  }
  const writes = given.map(({ type, value, place }) => writeValue(script, type, variable, value, place));
  const checks = [`const ${variable} = new ${script.helpers.use("Message")}();`, ...writes];
  return { checks, number: script.helpers.call("send", variable) };
}

/** An expression for the value that `number` stands for, or for an array of them if there are several. */
function passOut(
  script: Script,
  types: readonly TypeId[],
  number: string,
  targets: readonly (string | undefined)[] = [],
): string {
  if (types.length === 1 && isDirect(script.typeAt(types[0]))) return outbound(script, types[0], number, targets[0]);
  const values = types.map((type, index) => readValue(script, type, undefined, targets[index]));
  const read = values.length > 1 ? `() => [${values.join(", ")}]` : `() => ${values[0]}`;
  return script.helpers.call("receive", number, read.replace(/^\(\) => ([^()]+)\(\)$/, "$1"));
}

interface Argument extends HostParam {
  readonly value: string;
  /** What errors call it. */
  readonly label: string;
}

function argumentsOf({ params }: HostSignature): Argument[] {
  const identifiers = new Identifiers();
  return params.map((param, index) => ({
    ...param,
    value: param.name === "self" ? "this" : `$${identifiers.claim(param.name ?? `arg${index + 1}`)}`,
    label: param.name === "self" ? "this" : param.name && param.name !== "_" ? param.name : `argument ${index + 1}`,
  }));
}

function parameterList(args: readonly Argument[]): string {
  const written = args.filter(({ value }) => value !== "this");
  return written.map(({ value, mode }) => (mode === "rest" ? `...${value}` : value)).join(", ");
}

/** The body of a function that calls `link`. `title` is what errors call it, and `addresses` go before its arguments. */
function callSorrel(
  script: Script,
  title: string,
  link: string,
  signature: HostSignature,
  addresses: readonly string[] = [],
): string[] {
  const { helpers, boundary } = script;
  const args = argumentsOf(signature).map((arg, index) => {
    const variable = `in${index}`;
    const place = `null, ${quote(`${title}: ${arg.label}`)}`;
    return { ...arg, variable, ...passIn(script, [{ ...arg, place }], variable) };
  });
  const changed = args.filter(({ mode }) => mode === "mut");
  const cells = changed.filter(({ type }) => script.typeAt(type).kind === "handle").map(({ variable }) => variable);
  const arrays = changed.filter(({ variable }) => !cells.includes(variable));
  const overlaps = changed.flatMap((a, index) =>
    changed.slice(index + 1).map((b) => {
      return `${helpers.call("checkDistinct", a.value, b.value, quote(`${title}: ${a.label} and ${b.label}`))};`;
    }),
  );

  const outputs = outputsOf(boundary, signature);
  const targets = [...(hasResult(boundary, signature) ? [undefined] : []), ...arrays.map(({ value }) => value)];
  const deliver = (number: string): string =>
    `${arrays.length > 0 ? "outputs =" : "return"} ${passOut(script, outputs, number, targets)};`;
  const numbers = [...addresses, ...args.map(({ number }) => number)].join(", ");
  const call = `${member("wasm", link)}(${cells.length > 0 ? "...numbers" : numbers})`;
  const steps =
    cells.length === 0
      ? [outputs.length > 0 ? deliver(call) : `${call};`]
      : [
          `const numbers = [${numbers}];`,
          ...cells.map((cell) => `${cell}.problem = ${helpers.use("BUSY")};`),
          outputs.length > 0 ? `const returned = ${call};` : `${call};`,
          ...cells.map((cell) => `${cell}.problem = undefined;`),
          outputs.length > 0 && deliver("returned"),
        ];
  const failure = [...cells.map((cell) => `${helpers.call("abandonCell", cell)};`), "throw recover(error);"];

  const output = (index: number): string => (outputs.length > 1 ? `outputs[${index}]` : "outputs");
  const writeBacks = arrays.map(({ value, label }) => {
    return `${helpers.call("writeBack", value, output(targets.indexOf(value)), quote(`${title}: ${label}`))};`;
  });
  return [
    ...args.flatMap(({ checks }) => checks),
    ...overlaps,
    ...(arrays.length > 0 ? ["let outputs;"] : []),
    `try ${block(steps)} catch (error) ${block(failure)}`,
    ...writeBacks,
    ...(arrays.length > 0 && hasResult(boundary, signature) ? [`return ${output(0)};`] : []),
  ];
}

/** A method of the instance or, with an `owner`, of that class. */
export function exportMethod(script: Script, exported: HostFunction, owner?: string): string {
  const { name, link } = exported;
  const body = callSorrel(script, owner ? `${owner}.${name}` : name, link!, exported);
  return `${propertyKey(name)}(${parameterList(argumentsOf(exported))}) ${block(body)}`;
}

type FunctionType = Extract<HostType, { kind: "function" }>;

/** Defines `name`, which wraps the address of one of Sorrel's functions. */
export function sorrelFunction(script: Script, name: string, type: FunctionType): string {
  const { helpers } = script;
  const { signature, text } = type;
  const title = `the function ${text}`;
  const body = [
    `const cell = ${helpers.call("checkHandle", "callable", quote(text), "null", quote(title))};`,
    ...callSorrel(script, title, LINKS.call(type), signature, [helpers.call("giveHandle", "cell")]),
  ];
  return `function ${name}(address) ${block([
    `const callable = (${parameterList(argumentsOf(signature))}) => ${block(body)};`,
    `return ${helpers.call("adoptFunction", "callable", "address", quote(text), member("wasm", LINKS.drop(type)))};`,
  ])}`;
}

/** The statements by which Sorrel calls `callee`. `placeOf` names an output: the result, or the argument with a label. */
function callHost(
  script: Script,
  callee: string,
  signature: HostSignature,
  placeOf: (label?: string) => string,
): string[] {
  const args = argumentsOf(signature);
  const changed = args.filter(({ mode }) => mode === "mut");
  const taken = args.map(({ type, value }) => [value, passOut(script, [type], value)]);
  const call = `${callee}(${args.map(({ value, mode }) => (mode === "rest" ? `...${value}` : value)).join(", ")})`;
  const given: Given[] = changed.map(({ type, value, label }) => ({ type, value, place: placeOf(label) }));
  const keepsResult = script.typeAt(signature.result).kind !== "unit";
  const result = { type: signature.result, value: "result", place: placeOf() };
  if (keepsResult) given.unshift(result);
  const passed = given.length > 0 ? passIn(script, given, "checked") : undefined;
  return [
    ...taken
      .filter(([value, converted]) => value !== converted)
      .map(([value, converted]) => `${value} = ${converted};`),
    keepsResult ? `const result = ${call};` : `${call};`,
    ...(passed ? [...passed.checks, `return ${passed.number};`] : []),
  ];
}

function importMethod(link: string, params: readonly string[], steps: readonly string[]): string {
  const attempt = `try ${block(steps)} catch (error) ${block(["throw (hostError = error);"])}`;
  return `${propertyKey(link)}(${params.join(", ")}) ${block(["hostDepth++;", `${attempt} finally ${block(["hostDepth--;"])}`])}`;
}

/** The import for an `extern fn`, whose implementation is in the variable `callee`. */
export function externMethod(script: Script, imported: HostFunction, callee: string): string {
  const { name, link } = imported;
  const placeOf = (label?: string): string => `null, ${quote(label ? `${name}: ${label}` : `the result of ${name}`)}`;
  const params = argumentsOf(imported).map(({ value }) => value);
  return importMethod(link!, params, callHost(script, callee, imported, placeOf));
}

/** The import through which Sorrel calls JavaScript's functions of one type. */
export function callbackMethod(script: Script, id: TypeId): string {
  const type = script.typeAt(id) as FunctionType;
  const placeOf = (label?: string): string => `held, ${quote(label ? `(${label})` : "(…)")}`;
  return importMethod(
    LINKS.call(type),
    ["address", ...argumentsOf(type.signature).map(({ value }) => value)],
    [
      `const held = ${script.helpers.use("hostValues")}.get(address >>> 0);`,
      "const { callback } = held;",
      ...callHost(script, "callback", type.signature, placeOf),
    ],
  );
}
