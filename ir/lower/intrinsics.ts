/** The library's `#[intrinsic("name")]` functions, each of which is one IR operation. */
import { attributeText, type FunctionDecl } from "../../frontend/names/declarations.ts";
import type { Operation, Value } from "../program.ts";
import { SCALARS, type ArrayType } from "../types.ts";
import { VECTOR_OPERATORS } from "../vectors.ts";
import type { Shape } from "./callees.ts";
import type { Emitter } from "./emitter.ts";

const PLAIN = [
  "array_len",
  "array_set",
  "array_push",
  "array_append",
  "array_reserve",
  "array_truncate",
  "array_load",
  "array_store",
  "reinterpret",
  "flush",
  "ref_new",
  "ref_put",
  "ref_is_full",
  "ref_same",
  "weak_new",
  "weak_is_alive",
  "weak_upgrade",
] as const;
const UNARY = ["clz", "ctz", "popcnt", "abs", "sqrt", "floor", "ceil", "trunc"] as const;

const OPERATIONS = new Map<string, Operation>([
  ...PLAIN.map((op) => [op, { op }] as const),
  ...UNARY.map((operator) => [operator, { op: "unary", operator }] as const),
  ...VECTOR_OPERATORS.map((operator) => [`vector_${operator}`, { op: "vector", operator }] as const),
  ["write_stdout", { op: "write", stream: "stdout" }],
  ["write_stderr", { op: "write", stream: "stderr" }],
]);

export function emitIntrinsic(
  out: Emitter,
  decl: FunctionDecl,
  { results, result }: Shape,
  args: readonly Value[],
  site: () => Value,
): readonly Value[] {
  const name = attributeText(decl.syntax, "intrinsic") ?? decl.name;
  // An operation gives its content even where that is `()`, which a call leaves out of its results.
  const content = out.session.types.lower(result);
  const hasResult = results.length > decl.syntax.params.filter(({ mode }) => mode === "mut").length;
  const keep = (value: Value): Value[] => (hasResult ? [value] : []);
  switch (name) {
    case "retype":
      return args;
    case "panic":
      out.leave({ op: "panic" }, [args[0], site()]);
      return [];
    case "rotl":
    case "rotr":
      return [out.binary(name, args[0], out.convert(args[1], content))];
    case "array_pop": {
      const [array, element] = out.emitMany({ op: name }, args, [out.typeOf(args[0]), content]);
      return [...keep(element), array];
    }
    // Scalars are stored into an array of full length. Anything else may need counting, so it has to be pushed.
    case "array_prepare":
      return holdsScalars(out, args[0])
        ? out.emitMany({ op: "array_grow" }, [args[0], out.convert(args[1], SCALARS.u32)], results)
        : out.emitMany({ op: "array_reserve" }, args, results);
    case "array_supply":
      return holdsScalars(out, args[0])
        ? out.emitMany({ op: "array_set" }, args, results)
        : out.emitMany({ op: "array_push" }, [args[0], args[2]], results);
    case "array_get":
    case "ref_get":
    case "ref_take":
      return keep(out.emit({ op: name }, args, content));
  }
  const operation = OPERATIONS.get(name);
  if (!operation) throw new Error(`there is no intrinsic named ${name}`);
  return out.emitMany(operation, args, results);
}

function holdsScalars(out: Emitter, array: Value): boolean {
  return (out.typeOf(array) as ArrayType).element.kind === "scalar";
}
