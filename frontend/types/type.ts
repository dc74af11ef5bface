/**
 * The checker's types. A type of higher kind is a `constructor`, a `param` or a `variable`; applying one to arguments
 * gives an `applied`, which `resolve` turns into a `nominal` as soon as its head is known:
 *
 *     F<i32>  with  F = Result<_, str>   is   Result<i32, str>
 */
import { memoize } from "../memoize.ts";
import type { TraitDecl, TypeDecl } from "../names/declarations.ts";
import type { Name } from "../syntax/ast.ts";

const INTEGER_NAMES = ["i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64"] as const;
const PRIMITIVE_NAMES = [...INTEGER_NAMES, "f32", "f64", "bool", "char", "str", "never"] as const;
type PrimitiveName = (typeof PRIMITIVE_NAMES)[number];

export interface Primitive {
  readonly kind: "primitive";
  readonly name: PrimitiveName;
}

export interface Nominal {
  readonly kind: "nominal";
  readonly decl: TypeDecl;
  readonly args: readonly Type[];
}

/** A nominal type without its leading arguments; `args` are the rest. */
export interface Constructor {
  readonly kind: "constructor";
  readonly decl: TypeDecl;
  readonly holes: number;
  readonly args: readonly Type[];
}

export interface Tuple {
  readonly kind: "tuple";
  readonly elements: readonly Type[];
  readonly names?: readonly string[];
}

export interface FunctionType {
  readonly kind: "function";
  readonly params: readonly Type[];
  /** Which parameters are `mut`. */
  readonly mut: readonly boolean[];
  readonly result: Type;
}

export interface TypeParam {
  readonly kind: "param";
  readonly name: string;
  readonly arity: number;
  /** Absent for the `Self` of a trait. */
  readonly declared?: Name;
  /** One of its bounds is in error, so it might have any trait or method. */
  hasBrokenBound?: boolean;
}

/** A type that inference has yet to find. */
export interface Variable {
  readonly kind: "variable";
  /** The type of a literal, which can only become a number of this family. */
  readonly number?: "integer" | "float";
  solution?: Type;
  /** At least the length of the longest chain of number variables that ends at it. */
  rank?: number;
}

export type Type =
  | Primitive
  | Nominal
  | Constructor
  | Tuple
  | FunctionType
  | TypeParam
  | Variable
  /** Its members are concrete, distinct and in the order of their `typeKey`s. */
  | { readonly kind: "union"; readonly members: readonly Type[] }
  | { readonly kind: "dyn"; readonly trait: TraitDecl; readonly args: readonly Type[] }
  | { readonly kind: "applied"; readonly head: Type; readonly args: readonly Type[] }
  /** Stands in after an error, and agrees with everything, so that no further errors follow. */
  | { readonly kind: "error" };

/** `self: trait<args>` */
export interface Bound {
  readonly trait: TraitDecl;
  readonly self: Type;
  readonly args: readonly Type[];
}

export const PRIMITIVES = Object.fromEntries(
  PRIMITIVE_NAMES.map((name) => [name, { kind: "primitive", name }]),
) as Readonly<Record<PrimitiveName, Primitive>>;
export const { i32: I32, f64: F64, u8: U8, bool: BOOL, char: CHAR, str: STR, never: NEVER } = PRIMITIVES;
export const UNIT: Tuple = { kind: "tuple", elements: [] };
export const ERROR: Type = { kind: "error" };

const PRIMITIVES_BY_NAME = new Map(Object.entries(PRIMITIVES));

export function primitiveNamed(name: string): Primitive | undefined {
  return PRIMITIVES_BY_NAME.get(name);
}

export function nominal(decl: TypeDecl, ...args: Type[]): Nominal {
  return { kind: "nominal", decl, args };
}

export function tupleOf(elements: readonly Type[]): Tuple {
  return { kind: "tuple", elements };
}

export function functionOf(params: readonly Type[], result: Type): FunctionType {
  return { kind: "function", params, mut: params.map(() => false), result };
}

/** The outermost shape of a type, as far as it is known. */
export function resolve(type: Type): Type {
  let found = type;
  while (found.kind === "variable" && found.solution) found = found.solution;
  if (found.kind !== "applied") return found;
  const head = resolve(found.head);
  if (head.kind === "constructor") return { kind: "nominal", decl: head.decl, args: [...found.args, ...head.args] };
  return head.kind === "error" ? head : found;
}

/** `Result<i32, str>` without one argument is `Result<_, str>`. */
export function constructorOf(applied: Type, holes: number): Type | undefined {
  const type = resolve(applied);
  if (holes === 0 || type.kind === "error") return type;
  if (type.kind === "applied") return type.args.length === holes ? type.head : undefined;
  if (type.kind !== "nominal" || type.args.length < holes) return undefined;
  return { kind: "constructor", decl: type.decl, holes, args: type.args.slice(holes) };
}

export function numberFamily(unresolved: Type): "integer" | "float" | undefined {
  const type = resolve(unresolved);
  if (type.kind === "variable") return type.number;
  if (type.kind !== "primitive") return undefined;
  return type.name[0] === "f" ? "float" : type.name[0] === "i" || type.name[0] === "u" ? "integer" : undefined;
}

/** The least and greatest value of an integer type, `char` or `bool`. */
export const valueRange = memoize(({ name }: Primitive): readonly [bigint, bigint] => {
  if (name === "bool") return [0n, 1n];
  if (name === "char") return [0n, 0x10ffffn];
  const bits = BigInt(name.slice(1));
  return name[0] === "u" ? [0n, (1n << bits) - 1n] : [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n];
});

/** Whether an error that is already reported leaves open what the type can do. */
export function isErroneous(unresolved: Type): boolean {
  const type = resolve(unresolved);
  return type.kind === "applied"
    ? isErroneous(type.head)
    : type.kind === "error" || (type.kind === "param" && type.hasBrokenBound === true);
}

export function isUnit(unresolved: Type): boolean {
  const type = resolve(unresolved);
  return type.kind === "tuple" && type.elements.length === 0;
}

export function isNever(type: Type): boolean {
  return resolve(type) === NEVER;
}

export function arrayElement(unresolved: Type): Type | undefined {
  const type = resolve(unresolved);
  return type.kind === "nominal" && type.decl.builtin === "array" ? type.args[0] : undefined;
}

const NO_PARTS: readonly Type[] = [];

/** The types directly inside a resolved type. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "nominal":
    case "constructor":
    case "dyn":
      return type.args;
    case "applied":
      return [type.head, ...type.args];
    case "tuple":
      return type.elements;
    case "function":
      return [...type.params, type.result];
    case "union":
      return type.members;
    default:
      return NO_PARTS;
  }
}

/** A resolved type with other parts, given in the order of `partsOf`. */
export function withParts(type: Type, parts: readonly Type[]): Type {
  switch (type.kind) {
    case "nominal":
      return { kind: "nominal", decl: type.decl, args: parts };
    case "constructor":
    case "dyn":
      return { ...type, args: parts };
    case "applied":
      return resolve({ kind: "applied", head: parts[0], args: parts.slice(1) });
    case "tuple":
      return { ...type, elements: parts };
    case "function":
      return { kind: "function", params: parts.slice(0, -1), mut: type.mut, result: parts[parts.length - 1] };
    case "union":
      return { kind: "union", members: parts };
    default:
      return type;
  }
}

/** Whether `test` holds of the type or of anything inside it. A part that is shared is visited once. */
export function contains(root: Type, test: (type: Type) => boolean): boolean {
  return search(root, test, undefined);
}

/** Only below a type with several parts can one be met twice, so `seen` starts there. */
function search(unresolved: Type, test: (type: Type) => boolean, seen: Set<Type> | undefined): boolean {
  const type = resolve(unresolved);
  if (test(type)) return true;
  const parts = partsOf(type);
  if (parts.length <= 1) return parts.length === 1 && search(parts[0], test, seen);
  if (seen?.has(type)) return false;
  const visited = seen?.add(type) ?? new Set();
  for (let index = 0; index < parts.length; index++) if (search(parts[index], test, visited)) return true;
  return false;
}

export function variablesIn(types: readonly Type[]): Variable[] {
  let found: Set<Variable> | undefined;
  const collect = (part: Type): boolean => part.kind === "variable" && !(found ??= new Set()).add(part);
  for (const type of types) contains(type, collect);
  return found ? [...found] : [];
}

export type Substitution = ReadonlyMap<TypeParam, Type>;

export function substitution(params: readonly TypeParam[], args: readonly Type[]): Substitution {
  const replacements = new Map<TypeParam, Type>();
  for (let index = 0; index < params.length; index++) replacements.set(params[index], args[index]);
  return replacements;
}

export function substitute(unresolved: Type, replacements: Substitution): Type {
  if (replacements.size === 0) return unresolved;
  const type = resolve(unresolved);
  if (type.kind === "param") return replacements.get(type) ?? type;
  const parts = partsOf(type);
  return parts.length === 0
    ? type
    : withParts(
        type,
        parts.map((part) => substitute(part, replacements)),
      );
}

export function substituteBound({ trait, self, args }: Bound, replacements: Substitution): Bound {
  return { trait, self: substitute(self, replacements), args: args.map((arg) => substitute(arg, replacements)) };
}
