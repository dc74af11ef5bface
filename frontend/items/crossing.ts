/** The form that each type takes on the host's side. The checker and lowering both go by it. */
import { isOpaque, type TypeDecl } from "../names/declarations.ts";
import { isKnown } from "../names/well-known.ts";
import { casesOf, type Case } from "../types/signatures.ts";
import { numberFamily, partsOf, resolve, type Nominal, type Type } from "../types/type.ts";

type Crossing =
  /** A number or a `bool`. */
  | "scalar"
  | "char"
  | "string"
  | "unit"
  | "never"
  /** An array of numbers. */
  | "numbers"
  | "array"
  | "list"
  | "set"
  | "map"
  /** Only where the content cannot itself be `undefined`; any other `Option` is an `enum`. */
  | "option"
  | "result"
  /** A tuple too. */
  | "record"
  /** An enum whose variants have no fields. */
  | "names"
  | "enum"
  | "union"
  | "function"
  | "handle"
  | "extern";

export function isHandle({ syntax }: TypeDecl): boolean {
  return syntax.kind !== "extern-type" && syntax.opaque && syntax.visibility === "export";
}

/** Nothing for a type that cannot cross. It does not look at whether the type's parts can. */
export function crossingOf(unresolved: Type): Crossing | undefined {
  const type = resolve(unresolved);
  switch (type.kind) {
    case "primitive":
      return type.name === "str" ? "string" : type.name === "char" || type.name === "never" ? type.name : "scalar";
    case "tuple":
      return type.elements.length === 0 ? "unit" : "record";
    case "function":
    case "union":
      return type.kind;
    case "nominal":
      return nominalCrossing(type);
    default:
      return undefined;
  }
}

function nominalCrossing({ decl, args }: Nominal): Crossing | undefined {
  if (decl.builtin === "array") return numberFamily(args[0]) ? "numbers" : "array";
  if (isKnown(decl, "List")) return "list";
  if (isKnown(decl, "Set")) return "set";
  if (isKnown(decl, "Map")) return "map";
  if (isKnown(decl, "Result")) return "result";
  if (isKnown(decl, "Option")) return mayBeUndefined(args[0]) ? "enum" : "option";
  if (decl.syntax.kind === "extern-type") return "extern";
  if (isOpaque(decl)) return isHandle(decl) ? "handle" : undefined;
  if (decl.syntax.kind === "record") return "record";
  return decl.variants.every(({ fields }) => fields.length === 0) ? "names" : "enum";
}

function mayBeUndefined(type: Type): boolean {
  const crossing = crossingOf(type);
  if (crossing === "union") return crossingParts(type).some(mayBeUndefined);
  return crossing === "unit" || crossing === "option" || crossing === "extern";
}

/** The types of the values that cross inside one of this type, or as its arguments and result. */
export function crossingParts(type: Type): readonly Type[] {
  switch (crossingOf(type)) {
    case "record":
    case "enum":
      return casesOf(type).flatMap(({ fields }) => fields.map((field) => field.type));
    case "handle":
    case "names":
      return [];
    default:
      return partsOf(resolve(type));
  }
}

/** Nothing if a field has no name, in which case the fields cross as an array. */
export function fieldNamesOf({ fields }: Case): string[] | undefined {
  const names = fields.flatMap(({ name }) => name ?? []);
  return names.length === fields.length ? names : undefined;
}
