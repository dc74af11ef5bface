/**
 * What a program offers its host and asks of it. It is plain JSON: lowering writes it, and bindings are made from it.
 *
 * Invariant: every value crosses as one Wasm number. That is the value itself, the address of an object, or the address
 * of a *message*: an array of `f64` that lists the value's parts in order. An address carries one reference with it.
 *
 *     Some(Point(x = 1.5, name = "a"))   is the message   [1, 1.5, address of "a"]
 *
 * A recursive value is a flat list of nodes, so neither side recurses. `docs/embedding.md` has the whole format.
 */
import { components } from "./graph.ts";
import type { ScalarName, Type } from "./types.ts";

/** An index into `Boundary.types`. */
export type TypeId = number;

export interface HostField {
  /** Either all the fields of a record or variant have one, or none does. */
  readonly name?: string;
  readonly type: TypeId;
  readonly doc?: string;
}

export interface HostVariant {
  readonly name: string;
  readonly fields: readonly HostField[];
  readonly doc?: string;
}

export interface HostParam {
  readonly name?: string;
  readonly type: TypeId;
  readonly mode: "value" | "mut" | "rest";
}

export interface HostSignature {
  readonly params: readonly HostParam[];
  readonly result: TypeId;
}

export type HostShape =
  | { readonly kind: "scalar" | "numbers"; readonly scalar: ScalarName }
  | { readonly kind: "char" | "string" | "unit" | "never" | "extern" | "handle" }
  | { readonly kind: "array" | "set" | "option"; readonly element: TypeId }
  /** The key and the value, or the value and the error. */
  | { readonly kind: "map" | "result"; readonly parts: readonly [TypeId, TypeId] }
  | { readonly kind: "record"; readonly fields: readonly HostField[] }
  | { readonly kind: "names" | "enum"; readonly variants: readonly HostVariant[] }
  | { readonly kind: "union"; readonly members: readonly TypeId[] }
  | { readonly kind: "function"; readonly signature: HostSignature };

export type HostType = HostShape & {
  /** As Sorrel writes it, and unique in its program. */
  readonly text: string;
  /** Where the source declares it. */
  readonly declared?: { readonly name: string; readonly doc?: string };
};

export interface HostFunction extends HostSignature {
  /** In JavaScript. */
  readonly name: string;
  /** In Wasm. An `extern fn` that is never called has none. */
  readonly link?: string;
  readonly doc?: string;
}

export interface HostClass {
  readonly type: TypeId;
  readonly statics: HostFunction[];
  /** The first parameter of each is `self`. */
  readonly methods: HostFunction[];
}

export interface Boundary {
  readonly types: HostType[];
  readonly exports: HostFunction[];
  readonly classes: HostClass[];
  readonly imports: HostFunction[];
  /** The types of the handles and functions that the host may be given. */
  readonly handedOut: TypeId[];
}

/** Where functions that bindings supply are imported from. */
export const BINDINGS_MODULE = "sorrel:host";

/** The Wasm names of the functions that the boundary adds. `call` is both an export and an import. */
export const LINKS = {
  newHostValue: "sorrel:new_host_value",
  dropHostValue: "sorrel:drop_host_value",
  forget: "forget",
  drop: ({ text }: HostType): string => `sorrel:drop:${text}`,
  call: ({ text }: HostType): string => `sorrel:call:${text}`,
} as const;

/** Whether an export only makes or frees an object, so that it never prints or calls the host's own code. */
export function isBookkeeping(link: string): boolean {
  return /^sorrel:(new_|drop)/.test(link);
}

/** An array of the data type with this name stands for a value that the host keeps. Freeing it tells the host. */
export const HOST_VALUE = "host value";

export function isHostValue(type: Type): boolean {
  return type.kind === "array" && type.element.kind === "data" && type.element.name === HOST_VALUE;
}

/** Whether a value crosses without a message. */
export function isDirect({ kind }: HostShape): boolean {
  return ["scalar", "char", "names", "string", "numbers", "handle", "extern", "function"].includes(kind);
}

export function hasResult({ types }: Boundary, { result }: HostSignature): boolean {
  return types[result].kind !== "unit" && types[result].kind !== "never";
}

/** What a call gives back: its value, if it has one, then its `mut` arrays. A `mut` handle changes in place. */
export function outputsOf(boundary: Boundary, signature: HostSignature): TypeId[] {
  const arrays = signature.params.filter(({ type, mode }) => mode === "mut" && boundary.types[type].kind !== "handle");
  return [...(hasResult(boundary, signature) ? [signature.result] : []), ...arrays.map(({ type }) => type)];
}

export function isPositional(fields: readonly HostField[]): boolean {
  return fields.length > 0 && fields[0].name === undefined;
}

/** The types of the values that are copied as part of a value of this one. */
export function copiedParts(type: HostShape): readonly TypeId[] {
  switch (type.kind) {
    case "array":
    case "set":
    case "option":
      return [type.element];
    case "map":
    case "result":
      return type.parts;
    case "record":
      return type.fields.map((field) => field.type);
    case "enum":
      return type.variants.flatMap(({ fields }) => fields.map((field) => field.type));
    case "union":
      return type.members;
    default:
      return [];
  }
}

/** Types that can all hold one another. */
export interface Recursion {
  readonly members: ReadonlySet<TypeId>;
  /** The declared records and enums among them, which break every cycle. A node's kind is its type's position here. */
  readonly nodes: readonly TypeId[];
}

/** Gives a function that finds the recursion that a type is part of, if any. The boundary may gain types meanwhile. */
export function recursionFinder({ types }: Boundary): (id: TypeId) => Recursion | undefined {
  const found = new Map<TypeId, Recursion | undefined>();
  const edges = (id: TypeId): TypeId[] => copiedParts(types[id]).filter((part) => !found.has(part));
  return (root) => {
    for (const group of found.has(root) ? [] : components([root], edges)) {
      const isCycle = group.length > 1 || copiedParts(types[group[0]]).includes(group[0]);
      const nodes = group.filter((id) => types[id].declared).sort((a, b) => (types[a].text < types[b].text ? -1 : 1));
      const recursion = isCycle ? { members: new Set(group), nodes } : undefined;
      for (const id of group) found.set(id, recursion);
    }
    return found.get(root);
  };
}
