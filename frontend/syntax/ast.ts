/**
 * The syntax tree: plain JSON-safe data, so that the standard library can ship parsed.
 * Every node is its own span. Names are in NFC. Nothing here is resolved: `a.b` may be a field, a variant or a module's item.
 */
import type { Span } from "../source.ts";

type Node<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;

export interface Name extends Span {
  readonly text: string;
}

export interface Module {
  readonly items: readonly Item[];
  /** Every comment, doc comments included, in source order. */
  readonly comments: readonly Span[];
}

// Types

export type TypeExpr =
  | NamedType
  /** `()`, `(A,)`, `(x: A, y: B)`. A lone `(A)` is just `A`. */
  | Node<"tuple", { elements: readonly { readonly name?: Name; readonly type: TypeExpr }[] }>
  | Node<"array", { element: TypeExpr }>
  | Node<"map", { key: TypeExpr; value: TypeExpr }>
  | Node<"function", { params: readonly { readonly mut: boolean; readonly type: TypeExpr }[]; result: TypeExpr }>
  | Node<"union", { members: readonly TypeExpr[] }>
  | Node<"dyn", { trait: NamedType }>
  /** `_` */
  | Node<"hole">;

/** `i32`, `Self`, `geo.Point`, `Result<_, E>`; also a reference to a trait. */
export type NamedType = Node<"named", { path: readonly Name[]; args: readonly TypeExpr[] }>;

/** `T: Ord + Show`; `F<_, _>` has arity 2. */
export interface Generic extends Span {
  readonly name: Name;
  readonly arity: number;
  readonly bounds: readonly NamedType[];
}

// Patterns

export type Pattern =
  | Node<"wildcard">
  /** A lone name that does not start in upper case; `all @ Some(_)` has an `inner`. */
  | Node<"binding", { name: Name; mut: boolean; inner?: Pattern }>
  | Node<"literal", { value: Literal }>
  /** An end is a `literal`, or a `path` that names a constant. */
  | Node<"range", { from: Pattern; to: Pattern; inclusive: boolean }>
  /** An upper-case or dotted name without brackets: a constant, or a constructor without fields. */
  | Node<"path", { path: readonly Name[] }>
  /** A constructor or an extractor. `open` is a closing `...`. */
  | Node<"constructor", { path: readonly Name[]; fields: readonly FieldPattern[]; open: boolean }>
  /** A lone `(p)` is just `p`. */
  | Node<"tuple", { fields: readonly FieldPattern[]; open: boolean }>
  /** Without `rest`, every element is in `before`. */
  | Node<"array", { before: readonly Pattern[]; rest?: Span & { readonly name?: Name }; after: readonly Pattern[] }>
  | Node<"cons", { head: Pattern; tail: Pattern }>
  | Node<"or", { alternatives: readonly Pattern[] }>
  /** `n: i32` or `_: i32` */
  | Node<"typed", { inner: Pattern; type: TypeExpr }>;

export interface FieldPattern {
  readonly name?: Name;
  readonly pattern: Pattern;
}

// Expressions

export type Literal =
  /** `value` is decimal, with a leading `-` folded in; `b'a'` is 97 with the suffix `u8`. `1f64` is a `float`. */
  | Node<"int", { value: string; suffix?: string }>
  /** `value` has no underscores, and a leading `-` folded in. */
  | Node<"float", { value: string; suffix?: "f32" | "f64" }>
  | Node<"bool", { value: boolean }>
  | Node<"char", { value: number }>
  | Node<"string", { value: string }>;

export type Expr =
  | Literal
  | Node<"format", { parts: readonly (string | Interpolation)[] }>
  /** Also `self` and `Self`. */
  | Node<"name", { name: Name; typeArgs?: readonly TypeExpr[] }>
  /** The name of `t.0` is "0". A method call is a `call` of a `member`. */
  | Node<"member", { target: Expr; name: Name; typeArgs?: readonly TypeExpr[] }>
  | Node<"call", { callee: Expr; args: readonly Argument[] }>
  | Node<"index", { target: Expr; index: Expr }>
  | Node<"try", { operand: Expr }>
  | Node<"unary", { operator: "-" | "!"; operand: Expr }>
  /** Precedence is applied. Includes `&&`, `||`, `::`, `..` and `..=`. */
  | Node<"binary", { operator: Name; left: Expr; right: Expr }>
  | Node<"cast", { operand: Expr; type: TypeExpr }>
  /** For `x += 1` the operator is `+`. */
  | Node<"assign", { target: Expr; operator?: Name; value: Expr }>
  | Node<"group", { inner: Expr }>
  | Node<"tuple", { elements: readonly { readonly name?: Name; readonly value: Expr }[] }>
  | Node<"array", { elements: readonly { readonly spread: boolean; readonly value: Expr }[] }>
  | Node<"map", { entries: readonly { readonly key: Expr; readonly value: Expr }[] }>
  | Node<"lambda", { params: readonly LambdaParam[]; body: Expr }>
  /** The lambda that `_` implies, around the expression that is its body. It has `arity` placeholders of its own. */
  | Node<"section", { arity: number; body: Expr }>
  /** Parameter `index` of the nearest `section` around it. */
  | Node<"placeholder", { index: number }>
  | Block
  /** With a `pattern`, this is `if let pattern = condition`. */
  | Node<"if", { pattern?: Pattern; condition: Expr; then: Block; otherwise?: Expr }>
  | Node<"match", { subject: Expr; arms: readonly Arm[] }>
  | Node<"while", { label?: Name; pattern?: Pattern; condition: Expr; body: Block }>
  | Node<"loop", { label?: Name; body: Block }>
  | Node<"for", { label?: Name; pattern: Pattern; source: Expr; body: Block }>
  | Node<"break", { label?: Name }>
  | Node<"continue", { label?: Name }>
  | Node<"return", { value?: Expr }>
  /** `result` is the last line; `yields` says whether `yield` stands before it. */
  | Node<"do", { steps: readonly (Statement | Bind)[]; result: Expr; yields: boolean }>
  /** `???` */
  | Node<"todo">
  /** `@name(…)`; `input` is the text between the brackets. */
  | Node<"macro", { path: readonly Name[]; input: Span }>
  /** `quote { … }`; a splice's span includes its `$`. */
  | Node<"quote", { body: Span; splices: readonly (Span & { readonly value: Expr })[] }>
  /** Stands for a body with a syntax error, which is already reported. */
  | Node<"invalid">;

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;
export type PatternOf<Kind extends Pattern["kind"]> = Extract<Pattern, { kind: Kind }>;

/** Its value is that of the last statement, if that is an expression; a `;` after it changes nothing. */
export type Block = Node<"block", { statements: readonly Statement[] }>;

export type Statement = Let | FunctionItem | Expr;

/** `let mut x` is a `binding` pattern with `mut`. A top-level `: T` is `type`, never a `typed` pattern. */
export type Let = Node<"let", { lazy: boolean; pattern: Pattern; type?: TypeExpr; value?: Expr; otherwise?: Block }>;

/** `pattern <- source if guard` */
export type Bind = Node<"bind", { pattern: Pattern; source: Expr; guard?: Expr }>;

export interface Argument extends Span {
  readonly name?: Name;
  readonly mut: boolean;
  readonly spread: boolean;
  readonly value: Expr;
}

export interface LambdaParam {
  readonly pattern: Pattern;
  readonly type?: TypeExpr;
}

export interface Arm extends Span {
  readonly pattern: Pattern;
  readonly guard?: Expr;
  readonly body: Expr;
}

/** `{value:format}`, where a format is `[<>]? 0? width? (.precision)? [xb?]?`. */
export interface Interpolation extends Span {
  readonly value: Expr;
  readonly align?: "<" | ">";
  readonly zeroPad: boolean;
  readonly width?: number;
  readonly precision?: number;
  readonly style?: "x" | "b" | "?";
}

// Items

export type Item =
  | FunctionItem
  | RecordItem
  | EnumItem
  | AliasItem
  | ExternTypeItem
  | ConstItem
  | TraitItem
  | ImplItem
  | ImportItem
  | ModItem
  | TestItem
  | InvalidItem;

export type Visibility = "private" | "pub" | "export";

/** `#name` or `#[name(args)]` */
export interface Attribute extends Span {
  readonly name: Name;
  readonly args: readonly Expr[];
}

interface Header {
  readonly doc?: string;
  readonly attributes: readonly Attribute[];
  readonly visibility: Visibility;
}

/** An `infix` method's name is its operator. Any function may lack a body; the checker says where that is wrong. */
export type FunctionItem = Node<
  "fn",
  Header & {
    form: "plain" | "infix" | "extern" | "macro";
    name: Name;
    generics: readonly Generic[];
    params: readonly Param[];
    result?: TypeExpr;
    body?: Expr;
  }
>;

export interface Param extends Span {
  /** May be `self`, which alone can lack a type, or `_`. */
  readonly name: Name;
  readonly mode: "value" | "mut" | "lazy" | "rest";
  readonly type?: TypeExpr;
  readonly default?: Expr;
}

export interface Field extends Span {
  readonly doc?: string;
  readonly name?: Name;
  readonly inline: boolean;
  readonly type: TypeExpr;
  readonly default?: Expr;
}

export interface Variant extends Span {
  readonly doc?: string;
  readonly name: Name;
  readonly fields: readonly Field[];
}

interface TypeHeader extends Header {
  readonly opaque: boolean;
  readonly name: Name;
  readonly generics: readonly Generic[];
  readonly derives: readonly NamedType[];
}

export type RecordItem = Node<"record", TypeHeader & { fields: readonly Field[] }>;
export type EnumItem = Node<"enum", TypeHeader & { variants: readonly Variant[] }>;
export type AliasItem = Node<"alias", TypeHeader & { type: TypeExpr }>;
export type ExternTypeItem = Node<"extern-type", Header & { name: Name }>;
export type ConstItem = Node<"const", Header & { name: Name; type?: TypeExpr; value: Expr }>;

/** `trait Monad<P>: Applicative + FlatMap for Self<_>` has `selfArity` 1; the two clauses come in either order. */
export type TraitItem = Node<
  "trait",
  Header & {
    name: Name;
    generics: readonly Generic[];
    selfArity: number;
    supertraits: readonly NamedType[];
    members: readonly Member[];
  }
>;

export type ImplItem = Node<
  "impl",
  Header & { generics: readonly Generic[]; trait?: NamedType; target: TypeExpr; members: readonly Member[] }
>;

export type Member = FunctionItem | ConstItem | InvalidItem;

export type ImportItem = Node<"import", Header & { clause: ImportClause; from: Span & { readonly path: string } }>;

export type ImportClause =
  | { readonly kind: "names"; readonly names: readonly { readonly name: Name; readonly alias?: Name }[] }
  | { readonly kind: "namespace"; readonly name: Name }
  | { readonly kind: "all" };

export type ModItem = Node<"mod", Header & { name: Name; items: readonly Item[] }>;
export type TestItem = Node<"test", Header & { title: string; body: Expr }>;

/** An item with a syntax error, already reported. Uses of its `name` raise no further errors. */
export type InvalidItem = Node<"invalid-item", { name?: Name }>;
