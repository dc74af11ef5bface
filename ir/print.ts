/** The IR's text form, which `parse.ts` reads back. `docs/ir.md` describes it. */
import type { Block, Constant, Export, Func, Import, Instruction, Program, Terminator, Value } from "./program.ts";
import { SCALARS, VECTORS, type DataType, type Type } from "./types.ts";

export function printProgram(program: Program): string {
  const header = [
    ...(program.counted ? ["counted"] : []),
    ...Array.from(program.types.dataTypes.values(), printDataType),
    ...Array.from(program.globals.values(), ({ name, type }) => `global ${printName(name)}: ${printType(type)}`),
    ...Array.from(program.imports.values(), printImport),
    ...program.exports.map(printExport),
    ...(program.main === undefined ? [] : [`main ${printName(program.main)}`]),
  ];
  const sections = [header.join("\n"), ...Array.from(program.functions.values(), printFunc)];
  return `${sections.filter((section) => section !== "").join("\n\n")}\n`;
}

const RESERVED = new Set([
  ...Object.keys(SCALARS),
  ...VECTORS.map(({ name }) => name),
  "fn",
  "ref",
  "weak",
  "token",
  "Infinity",
  "NaN",
]);

function printName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && !RESERVED.has(name) ? name : JSON.stringify(name);
}

export function printType(type: Type): string {
  switch (type.kind) {
    case "scalar":
    case "vector":
      return type.name;
    case "data":
      return printName(type.name);
    case "array":
      return `[${printType(type.element)}]`;
    case "closure":
      return `fn(${printTypes(type.params)}) -> (${printTypes(type.results)})`;
    case "ref":
    case "weak":
      return `${type.kind} ${printType(type.content)}`;
    case "token":
      return "token";
  }
}

export function printTypes(types: readonly Type[]): string {
  return types.map(printType).join(", ");
}

function printDataType(type: DataType): string {
  const flags = (type.recursive ? " recursive" : "") + (type.boxed ? " boxed" : "");
  const variants = type.variants.map(
    ({ name, fields }) => printName(name) + (fields.length > 0 ? `(${printTypes(fields)})` : ""),
  );
  return `type ${printName(type.name)}${flags}${variants.length > 0 ? ` = ${variants.join(" | ")}` : ""}`;
}

function printImport({ name, module, field, params, result }: Import): string {
  const list = params.map(({ passing, type }) => `${passing} ${printType(type)}`).join(", ");
  const arrow = result === undefined ? "" : ` -> ${printType(result)}`;
  return `import ${printName(name)} = ${printName(module)}.${printName(field)}(${list})${arrow}`;
}

function printExport({ name, func }: Export): string {
  return `export ${printName(name)} = ${printName(func)}`;
}

function printFunc(func: Func): string {
  const params = func.blocks[0].params.map(
    (param, index) => (func.borrowed.includes(index) ? "&" : "") + printDefinition(func, param),
  );
  const arrow = func.results.length > 0 ? ` -> ${printTypes(func.results)}` : "";
  const lines = [`fn ${printName(func.name)}(${params.join(", ")})${arrow}${func.inline ? " inline" : ""} {`];
  func.blocks.forEach((block, id) => {
    if (id > 0) lines.push(`block${id}${printBlockParams(func, block)}:`);
    for (const instruction of block.instructions) lines.push(`  ${printInstruction(func, instruction)}`);
    lines.push(`  ${printTerminator(block.terminator)}`);
  });
  return `${lines.join("\n")}\n}`;
}

function printBlockParams(func: Func, { params }: Block): string {
  return params.length > 0 ? `(${params.map((param) => printDefinition(func, param)).join(", ")})` : "";
}

function printDefinition(func: Func, value: Value): string {
  return `v${value}: ${printType(func.valueTypes[value])}`;
}

function printValues(values: readonly Value[]): string {
  return values.map((value) => `v${value}`).join(", ");
}

function withOperands(head: string, args: readonly Value[]): string {
  return args.length > 0 ? `${head} ${printValues(args)}` : head;
}

function printConstant(value: Constant): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

export function printInstruction(func: Func, instruction: Instruction): string {
  const results = instruction.results.map((result) => printDefinition(func, result)).join(", ");
  return (results === "" ? "" : `${results} = `) + printOperation(instruction);
}

function printOperation(instruction: Instruction): string {
  const { op, args } = instruction;
  switch (op) {
    case "const":
      return `const ${printConstant(instruction.value)}`;
    case "const_array":
      return `const_array [${Array.from(instruction.values, printConstant).join(", ")}]`;
    case "const_cell":
      return `const_cell ${instruction.variant} [${instruction.values.map(printConstant).join(", ")}]`;
    case "site":
      return `site ${JSON.stringify(instruction.site.file)}:${instruction.site.line}:${instruction.site.column}`;
    case "binary":
    case "unary":
      return withOperands(instruction.operator, args);
    case "vector":
      return withOperands(`vector ${instruction.operator}`, args);
    case "make":
    case "remake":
      return `${op} ${instruction.variant}(${printValues(args)})`;
    case "field":
      return withOperands(`field ${instruction.variant}.${instruction.index}`, args);
    case "open":
      return withOperands(`open ${instruction.variant} [${instruction.kept.join(", ")}]`, args);
    case "call":
    case "closure":
    case "call_import":
      return `${op} ${printName(instruction.callee)}(${printValues(args)})`;
    case "write":
      return withOperands(`write ${instruction.stream}`, args);
    case "global_get":
    case "global_set":
      return withOperands(`${op} ${printName(instruction.global)}`, args);
    default:
      return withOperands("unique" in instruction ? `${op} unique` : op, args);
  }
}

export function printTerminator(terminator: Terminator): string {
  const { op, args } = terminator;
  switch (op) {
    case "jump":
      return `jump block${terminator.target}${args.length > 0 ? `(${printValues(args)})` : ""}`;
    case "branch":
      return `branch ${printValues(args)}, block${terminator.then}, block${terminator.otherwise}`;
    case "switch": {
      const cases = terminator.cases.map(({ value, target }) => `${value}: block${target}`).join(", ");
      return `switch ${printValues(args)}, [${cases}], block${terminator.otherwise}`;
    }
    case "tail_call":
      return `tail_call ${printName(terminator.callee)}(${printValues(args)})`;
    default:
      return withOperands(op, args);
  }
}
