/**
 * The IR: typed SSA with block parameters, over a reducible control-flow graph.
 *
 * Lowering produces it with plain value semantics. The `count-references` pass then makes ownership explicit.
 * Below, an operand marked `&` is only borrowed for the length of its instruction; all others are consumed. A result
 * marked `&` is borrowed from the first operand: it is valid while that is, or once it has had a `dup` of its own.
 */
import type { Boundary } from "./boundary.ts";
import type { Type, TypeTable } from "./types.ts";
import type { VectorOperator } from "./vectors.ts";

export type Value = number & { readonly brand: "Value" };
export type BlockId = number & { readonly brand: "BlockId" };

/** A `bigint` for 64-bit integers, else a `number` within its type's range: `bool` is 0 or 1, and `f32` is rounded. */
export type Constant = number | bigint;

/**
 * Both operands have one type. Integers wrap at their width, `MIN / -1` included; `div` and `rem` need a divisor that
 * is not zero; shift and rotation counts are masked. Floats have `add sub mul div` and the comparisons;
 * `bool` has `and or xor` and the comparisons.
 */
export type BinaryOperator =
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "rem"
  | "and"
  | "or"
  | "xor"
  | "shl"
  | "shr"
  | "rotl"
  | "rotr"
  | "eq"
  | "ne"
  | "lt"
  | "le"
  | "gt"
  | "ge";

/** The result has the operand's type. `not` is logical on `bool`; the bit counts respect the type's width. */
export type UnaryOperator = "neg" | "not" | "clz" | "ctz" | "popcnt" | "abs" | "sqrt" | "floor" | "ceil" | "trunc";

/** Set by `infer-uniqueness` where the array cannot be shared, so that there is no need to test that. */
interface MayBeUnique {
  readonly unique?: true;
}

export type Operation =
  | { readonly op: "const"; readonly value: Constant }
  /** `() -> [scalar]`: static data. */
  | { readonly op: "const_array"; readonly values: ArrayLike<Constant> }
  /** `() -> i32`: the number by which a panic names this place. Nothing else may be assumed of it. */
  | { readonly op: "site"; readonly site: Site }
  | { readonly op: "binary"; readonly operator: BinaryOperator }
  | { readonly op: "unary"; readonly operator: UnaryOperator }
  /** Between scalars, as the language's `as`; never to `bool`. */
  | { readonly op: "convert" }
  /** Between a float and the unsigned integer of its width. */
  | { readonly op: "reinterpret" }
  /** `(bool, then, otherwise)`, of scalars. */
  | { readonly op: "select" }
  /** See `vectors.ts`. */
  | { readonly op: "vector"; readonly operator: VectorOperator }
  /** `(index, length, site)`: panics with "index 3 is out of range for length 3" unless `0 <= index < length`. */
  | { readonly op: "check_index" }
  /** `(divisor, site)`: panics with "division by zero". */
  | { readonly op: "check_divisor" }

  /** `(...fields) -> data` */
  | { readonly op: "make"; readonly variant: number }
  /** `() -> data`: static data, for a variant of a boxed type whose fields are scalars. */
  | { readonly op: "const_cell"; readonly variant: number; readonly values: readonly Constant[] }
  /** `(&data) -> i32`: the variant's index. */
  | { readonly op: "tag" }
  /** `(&data) -> &field`, where the value is known to be of that variant. */
  | { readonly op: "field"; readonly variant: number; readonly index: number }

  // No array operation checks bounds. One that returns its array copies it first if it is shared, so the result is
  // unique. So is that of `array_new`, unless it is empty. `infer-uniqueness` relies on both.
  /** `(...elements) -> array` */
  | { readonly op: "array_new" }
  /** `(&array) -> i32` */
  | { readonly op: "array_len" }
  /** `(&array, index) -> &element` */
  | { readonly op: "array_get" }
  /** `(array, index, element) -> array`: drops the old element. */
  | ({ readonly op: "array_set" } & MayBeUnique)
  /** `(array, index) -> array, element`: leaves a hole. The array's only use is the `array_put` that fills it. */
  | ({ readonly op: "array_take" } & MayBeUnique)
  /** `(array, index, element) -> array`: fills the hole, so the array is known to be unique. */
  | { readonly op: "array_put" }
  /** `(array, element) -> array`: amortised constant time. */
  | { readonly op: "array_push" }
  /** `(array) -> array, element`: the array is not empty. */
  | ({ readonly op: "array_pop" } & MayBeUnique)
  /** `(array, &source, from, to) -> array`: appends `source[from..to]`, growing as `array_push` does. */
  | { readonly op: "array_append" }
  /** `(array, extra) -> array`: makes room for `extra >= 0` more elements. */
  | { readonly op: "array_reserve" }
  /** `(array, length) -> array`: drops the elements from `length` on. */
  | { readonly op: "array_truncate" }
  /** `(array, count: u32) -> array`: adds elements, of a type that is not managed, which must be set before they are read. */
  | { readonly op: "array_grow" }
  /** `(array) -> array, bool`: the same array, even if it is shared, and false if an update might copy it. */
  | { readonly op: "array_is_unique" }
  /** `(array) -> array`: changes nothing. */
  | ({ readonly op: "array_own" } & MayBeUnique)
  /** `(&array, index) -> vector`: the elements from `index` on, which are scalars. Eight bytes also load as a `u64`. */
  | { readonly op: "array_load" }
  /** `(array, index, vector) -> array` */
  | ({ readonly op: "array_store" } & MayBeUnique)

  /** `(...args) -> ...results`; see `Func.borrowed`. */
  | { readonly op: "call"; readonly callee: string }
  /** `(...captures) -> closure`: the captures are the callee's leading parameters. */
  | { readonly op: "closure"; readonly callee: string }
  /** `(closure, ...args) -> ...results` */
  | { readonly op: "call_closure" }
  /** See `Import`. */
  | { readonly op: "call_import"; readonly callee: string }
  /** `(&bytes)`: standard output is buffered, and is flushed before standard error, a panic and the end of `main`. */
  | { readonly op: "write"; readonly stream: "stdout" | "stderr" }
  | { readonly op: "flush" }

  /** `() -> value`: a reference of its own. */
  | { readonly op: "global_get"; readonly global: string }
  /** `(value)`: drops the old value. */
  | { readonly op: "global_set"; readonly global: string }

  /** `(content) -> ref` */
  | { readonly op: "ref_new" }
  /** `(&ref) -> content`: a reference of its own. The cell is full. */
  | { readonly op: "ref_get" }
  /** `(&ref) -> content`: empties a full cell. */
  | { readonly op: "ref_take" }
  /** `(&ref, content)`: fills an empty cell. */
  | { readonly op: "ref_put" }
  /** `(&ref) -> bool` */
  | { readonly op: "ref_is_full" }
  /** `(&a, &b) -> bool`: whether two `ref`s, or two `weak`s, are the same cell. */
  | { readonly op: "ref_same" }
  /** `(&ref) -> weak` */
  | { readonly op: "weak_new" }
  /** `(&weak) -> bool`: whether a `ref` to the cell remains. */
  | { readonly op: "weak_is_alive" }
  /** `(&weak) -> ref`: the cell is alive. */
  | { readonly op: "weak_upgrade" }

  // These two hand an array, a closure or a `ref` to the host and back. The interpreter has no addresses.
  /** `(object) -> u32`: the reference goes with the address. */
  | { readonly op: "to_address" }
  /** `(u32) -> object`: takes over a reference. */
  | { readonly op: "from_address" }

  // The rest exist only once references are counted, and apply only to managed values.
  /** `(&value)`: gives the value one more reference to be consumed. */
  | { readonly op: "dup" }
  | { readonly op: "drop" }
  /**
   * `(data, ...fields) -> token?`: a `dup` of each of `fields`, which are this value's fields at the indices `kept`,
   * then a `drop` of the value. Where the value is unboxed or unique, the fields move out and no count changes.
   * With a result, a unique cell becomes the token instead of being freed.
   */
  | { readonly op: "open"; readonly variant: number; readonly kept: readonly number[] }
  /** `(token, ...fields) -> data`: `make`, in the token's memory if it has any. The two `cellShape`s are equal. */
  | { readonly op: "remake"; readonly variant: number };

export interface SourceText {
  readonly name: string;
  readonly text: string;
  readonly isLibrary: boolean;
}

/** A place as a source map counts it: lines from 1, and columns from 0 in UTF-16 units. */
export interface SourcePoint {
  readonly source: SourceText;
  readonly line: number;
  readonly column: number;
}

interface Located {
  /**
   * Set only in a build with a source map, and never changes the code. A pass keeps it by spreading the instruction
   * that it replaces; code without one counts as part of what comes before it.
   */
  readonly at?: SourcePoint;
}

export type Instruction = Operation & Located & { readonly args: readonly Value[]; readonly results: readonly Value[] };

/** Only `jump` passes arguments: the targets of `branch` and `switch` have no parameters. */
export type Exit =
  | { readonly op: "jump"; readonly target: BlockId }
  /** `(bool)` */
  | { readonly op: "branch"; readonly then: BlockId; readonly otherwise: BlockId }
  /** `(integer of at most 32 bits)` */
  | { readonly op: "switch"; readonly cases: readonly SwitchCase[]; readonly otherwise: BlockId }
  | { readonly op: "return" }
  /** Both run in constant stack; the callee's results are the caller's. */
  | { readonly op: "tail_call"; readonly callee: string }
  | { readonly op: "tail_call_closure" }
  /** `(&message, site)`. Neither this nor `unreachable` needs owned values to be released first. */
  | { readonly op: "panic" }
  | { readonly op: "unreachable" };

export type Terminator = Exit & Located & { readonly args: readonly Value[] };

export interface SwitchCase {
  readonly value: number;
  readonly target: BlockId;
}

export interface Block {
  params: readonly Value[];
  instructions: Instruction[];
  terminator: Terminator;
}

export interface Func {
  /** Unique in its program, and fit to show to a user. */
  readonly name: string;
  results: readonly Type[];
  /** Indexed by `BlockId`. Block 0 is the entry: its parameters are the function's, and nothing jumps to it. */
  blocks: Block[];
  /** Indexed by `Value`. */
  valueTypes: Type[];
  /** The positions of parameters that the caller keeps owning. Empty for exports and for the targets of closures. */
  borrowed: readonly number[];
  /** The source asked for `#inline`. */
  readonly inline: boolean;
}

export interface Site {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A variable of the whole program. It starts as variant 0 of its data type, which has no fields. */
export interface Global {
  readonly name: string;
  readonly type: Type;
}

/**
 * How a parameter of a Wasm import is made from the operands of `call_import`:
 * - `value`: a scalar, as it is.
 * - `bytes`: `&[u8]`, as the address of its first element.
 * - `mut_bytes`: `[u8]`, made unique, likewise. The array is an extra result.
 * - `vector` and `mut_vector`: three operands, `bytes, offset, length`, as two parameters: a WASI iovec's address, and 1.
 * - `out_u32` and `out_u64`: no operand; the address of a number that the host writes, which is an extra result.
 */
export type Passing = "value" | "bytes" | "mut_bytes" | "vector" | "mut_vector" | "out_u32" | "out_u64";

/** A call's results are the import's own `result`, if any, then the extra results in parameter order. */
export interface Import {
  readonly name: string;
  readonly module: string;
  readonly field: string;
  /** `type` is that of the first operand or, for an `out_*`, of the result. */
  readonly params: readonly { readonly passing: Passing; readonly type: Type }[];
  readonly result?: Type;
}

/** A function over scalars that the host may call. It has no result, or one. */
export interface Export {
  readonly name: string;
  readonly func: string;
}

export interface Program {
  readonly types: TypeTable;
  readonly functions: Map<string, Func>;
  readonly globals: Map<string, Global>;
  readonly imports: Map<string, Import>;
  readonly exports: Export[];
  /** What the exports and imports mean to the host. Lowering gives it; the text form has none. */
  boundary?: Boundary;
  /** A function `() -> i32`, the exit code. For a macro, which only the interpreter runs, it is from input to output. */
  main?: string;
  /** Whether `count-references` has run. */
  counted: boolean;
}
