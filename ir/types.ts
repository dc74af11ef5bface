/** IR types. They have no generics, and one `TypeTable` interns them, so `===` is type equality. */

export type IntegerName = "i8" | "i16" | "i32" | "i64" | "u8" | "u16" | "u32" | "u64";
export type ScalarName = IntegerName | "f32" | "f64" | "bool";

export interface ScalarType {
  readonly kind: "scalar";
  readonly name: ScalarName;
  readonly bits: 1 | 8 | 16 | 32 | 64;
  readonly family: "signed" | "unsigned" | "float" | "bool";
}

/** 128 bits, as lanes of one number type. */
export interface VectorType {
  readonly kind: "vector";
  /** As `f32x4`. */
  readonly name: string;
  readonly lane: ScalarType;
  readonly count: number;
}

/** Every tuple, record, enum, union and `dyn`. Unit has one variant without fields; `never` has no variants. */
export interface DataType {
  readonly kind: "data";
  /** Unique in its table, and fit to show to a user: `Tree<i32>`. */
  readonly name: string;
  readonly variants: Variant[];
  /** Its declaration mentions itself, so it is the place to break a cycle: `Node`, rather than `Option<Node>`. */
  readonly recursive: boolean;
  /** Whether its variants with fields live in counted heap cells. The `box-types` pass decides. */
  boxed: boolean;
}

export interface Variant {
  readonly name: string;
  readonly fields: readonly Type[];
}

/** A counted, growable buffer. A `str` is an array of `u8`. */
export interface ArrayType {
  readonly kind: "array";
  readonly element: Type;
}

export interface ClosureType {
  readonly kind: "closure";
  readonly params: readonly Type[];
  readonly results: readonly Type[];
}

/** A shared mutable cell, or a pointer to one that does not keep its content alive. */
export interface RefType {
  readonly kind: "ref" | "weak";
  readonly content: Type;
}

/** The memory of a dead heap cell, or nothing. Dropping it frees the memory; it is never duplicated. */
export interface TokenType {
  readonly kind: "token";
}

export type Type = ScalarType | VectorType | DataType | ArrayType | ClosureType | RefType | TokenType;

function scalar(name: ScalarName, bits: ScalarType["bits"], family: ScalarType["family"]): ScalarType {
  return { kind: "scalar", name, bits, family };
}

export const SCALARS: Readonly<Record<ScalarName, ScalarType>> = {
  i8: scalar("i8", 8, "signed"),
  i16: scalar("i16", 16, "signed"),
  i32: scalar("i32", 32, "signed"),
  i64: scalar("i64", 64, "signed"),
  u8: scalar("u8", 8, "unsigned"),
  u16: scalar("u16", 16, "unsigned"),
  u32: scalar("u32", 32, "unsigned"),
  u64: scalar("u64", 64, "unsigned"),
  f32: scalar("f32", 32, "float"),
  f64: scalar("f64", 64, "float"),
  bool: scalar("bool", 1, "bool"),
};

export const VECTORS: readonly VectorType[] = Object.values(SCALARS)
  .filter(({ bits }) => bits > 1)
  .map((lane) => ({ kind: "vector", name: `${lane.name}x${128 / lane.bits}`, lane, count: 128 / lane.bits }));

/** The lane is not `bool`. */
export function vectorOf(lane: ScalarType): VectorType {
  return VECTORS.find((vector) => vector.lane === lane)!;
}

export const TOKEN: TokenType = { kind: "token" };

export class TypeTable {
  readonly dataTypes = new Map<string, DataType>();
  private readonly ids = new Map<Type, number>();
  private readonly interned = new Map<string, Type>();

  /** A new data type whose variants the caller fills in, which lets them mention it. A taken name gets a suffix. */
  data(wanted: string, recursive = false): DataType {
    const name = this.dataTypes.has(wanted) ? `${wanted}#${this.dataTypes.size}` : wanted;
    const type: DataType = { kind: "data", name, variants: [], recursive, boxed: false };
    this.dataTypes.set(name, type);
    return type;
  }

  array(element: Type): ArrayType {
    return this.intern(`[${this.idOf(element)}`, { kind: "array", element });
  }

  closure(params: readonly Type[], results: readonly Type[]): ClosureType {
    const ids = (types: readonly Type[]): string => types.map((type) => this.idOf(type)).join();
    return this.intern(`${ids(params)}>${ids(results)}`, { kind: "closure", params, results });
  }

  ref(kind: RefType["kind"], content: Type): RefType {
    return this.intern(`${kind}${this.idOf(content)}`, { kind, content });
  }

  /** A small number that identifies the type within this table. */
  idOf(type: Type): number {
    let id = this.ids.get(type);
    if (id === undefined) this.ids.set(type, (id = this.ids.size));
    return id;
  }

  private intern<T extends Type>(key: string, type: T): T {
    if (!this.interned.has(key)) this.interned.set(key, type);
    return this.interned.get(key) as T;
  }
}

const managedData = new WeakMap<DataType, boolean>();

/** Whether a value holds any counted reference, and so takes `dup` and `drop`. Valid once types are boxed. */
export function isManaged(type: Type): boolean {
  if (type.kind !== "data") return type.kind !== "scalar" && type.kind !== "vector";
  let managed = managedData.get(type);
  if (managed === undefined) {
    managed = type.boxed || type.variants.some((variant) => variant.fields.some(isManaged));
    managedData.set(type, managed);
  }
  return managed;
}
