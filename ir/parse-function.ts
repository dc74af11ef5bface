/** The part of the text form inside `fn`: types, blocks and instructions. */
import { testsUniqueness } from "./operations.ts";
import type { Block, BlockId, Constant, Func, Instruction, Operation, Terminator, Value } from "./program.ts";
import type { Cursor } from "./tokens.ts";
import { SCALARS, TOKEN, VECTORS, type Type, type TypeTable } from "./types.ts";
import { VECTOR_OPERATORS } from "./vectors.ts";

const BINARY_OPERATORS = words("add sub mul div rem and or xor shl shr rotl rotr eq ne lt le gt ge");
const UNARY_OPERATORS = words("neg not clz ctz popcnt abs sqrt floor ceil trunc");
/** The operations that are written as a name and operands alone. */
const PLAIN_OPERATIONS = [
  ...words(
    "convert reinterpret select check_index check_divisor tag call_closure flush dup drop to_address from_address",
  ),
  ...words("array_new array_len array_get array_set array_take array_put array_push array_pop"),
  ...words("array_append array_reserve array_truncate array_grow"),
  ...words("array_is_unique array_own array_load array_store"),
  ...words("ref_new ref_get ref_take ref_put ref_is_full ref_same weak_new weak_is_alive weak_upgrade"),
];

type Words<Text> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;

function words<Text extends string>(text: Text): Words<Text>[] {
  return text.split(" ") as Words<Text>[];
}

export function parseType(cursor: Cursor, types: TypeTable): Type {
  const type = (): Type => parseType(cursor, types);
  if (cursor.accept("[")) {
    const element = type();
    cursor.expect("]");
    return types.array(element);
  }
  if (cursor.accept("fn")) {
    const params = cursor.bracketed("(", ")", type);
    cursor.expect("->");
    return types.closure(params, cursor.bracketed("(", ")", type));
  }
  if (cursor.accept("ref")) return types.ref("ref", type());
  if (cursor.accept("weak")) return types.ref("weak", type());
  if (cursor.accept("token")) return TOKEN;
  const plain = [...Object.values(SCALARS), ...VECTORS].find(({ name }) => cursor.accept(name));
  if (plain !== undefined) return plain;
  const name = cursor.name();
  return types.dataTypes.get(name) ?? cursor.fail(`there is no type ${name}`);
}

/** Parses from the function's name to its closing brace. */
export function parseFunc(cursor: Cursor, types: TypeTable): Func {
  return new FuncParser(cursor, types).func();
}

/** `v7` or `block7` has the number 7. Any other word gets a number that the function does not mention. */
class Numbering {
  private readonly pattern: RegExp;
  private readonly named = new Map<string, number>();
  count: number;

  constructor(prefix: string, cursor: Cursor, least: number) {
    this.pattern = new RegExp(`^${prefix}(\\d{1,7})$`);
    this.count = least;
    for (let ahead = 0; !cursor.at("}", ahead) && cursor.peek(ahead).kind !== "end"; ahead++) {
      const { kind, text } = cursor.peek(ahead);
      if (kind === "word") this.count = Math.max(this.count, (this.written(text) ?? -1) + 1);
    }
  }

  numberOf(word: string): number {
    const number = this.written(word) ?? this.named.get(word) ?? this.count++;
    this.named.set(word, number);
    return number;
  }

  private written(word: string): number | undefined {
    const match = this.pattern.exec(word);
    return match === null ? undefined : Number(match[1]);
  }
}

class FuncParser {
  private readonly values: Numbering;
  private readonly labels: Numbering;
  private readonly valueTypes: Type[] = [];
  private readonly blocks: Block[] = [];
  private readonly targets = new Map<BlockId, string>();

  constructor(
    private readonly cursor: Cursor,
    private readonly types: TypeTable,
  ) {
    this.values = new Numbering("v", cursor, 0);
    this.labels = new Numbering("block", cursor, 1);
  }

  func(): Func {
    const { cursor } = this;
    const name = cursor.name();
    const marked = cursor.bracketed("(", ")", () => ({ isBorrowed: cursor.accept("&"), value: this.definition() }));
    const results = cursor.accept("->") ? cursor.separated(",", () => parseType(cursor, this.types)) : [];
    const inline = cursor.accept("inline");
    cursor.expect("{");
    this.blocks[0] = this.block(marked.map(({ value }) => value));
    while (!cursor.accept("}")) {
      const id = this.label();
      if (id in this.blocks) cursor.fail(`${this.targets.get(id)} is defined twice`);
      const params = cursor.at("(") ? cursor.bracketed("(", ")", () => this.definition()) : [];
      cursor.expect(":");
      this.blocks[id] = this.block(params);
    }
    for (const [id, label] of this.targets) if (!(id in this.blocks)) cursor.fail(`${name} has no ${label}`);
    const unused = (): Block => ({ params: [], instructions: [], terminator: { op: "unreachable", args: [] } });
    return {
      name,
      results,
      blocks: Array.from(this.blocks, (block: Block | undefined) => block ?? unused()),
      valueTypes: Array.from({ length: this.values.count }, (_, value) => this.valueTypes[value] ?? SCALARS.i32),
      borrowed: marked.flatMap(({ isBorrowed }, index) => (isBorrowed ? [index] : [])),
      inline,
    };
  }

  private block(params: readonly Value[]): Block {
    const instructions: Instruction[] = [];
    for (;;) {
      this.cursor.expect("\n");
      this.cursor.skipBlankLines();
      const terminator = this.cursor.at(":", 1) ? undefined : this.terminator();
      if (terminator !== undefined) {
        this.cursor.skipBlankLines();
        return { params, instructions, terminator };
      }
      instructions.push(this.instruction());
    }
  }

  private value(): Value {
    return this.values.numberOf(this.cursor.take("word")) as Value;
  }

  private label(): BlockId {
    const word = this.cursor.take("word");
    const id = this.labels.numberOf(word) as BlockId;
    this.targets.set(id, word);
    return id;
  }

  private definition(): Value {
    const value = this.value();
    this.cursor.expect(":");
    this.valueTypes[value] = parseType(this.cursor, this.types);
    return value;
  }

  private operands(): Value[] {
    if (this.cursor.at("(")) return this.cursor.bracketed("(", ")", () => this.value());
    return this.cursor.at("\n") ? [] : this.cursor.separated(",", () => this.value());
  }

  private after<T>(symbol: string, item: () => T): T {
    this.cursor.expect(symbol);
    return item();
  }

  private terminator(): Terminator | undefined {
    const { cursor } = this;
    const nextLabel = (): BlockId => this.after(",", () => this.label());
    if (cursor.accept("jump")) return { op: "jump", target: this.label(), args: this.operands() };
    if (cursor.accept("branch"))
      return { op: "branch", args: [this.value()], then: nextLabel(), otherwise: nextLabel() };
    if (cursor.accept("tail_call")) return { op: "tail_call", callee: cursor.name(), args: this.operands() };
    if (cursor.accept("switch")) {
      const args = [this.value()];
      cursor.expect(",");
      const cases = cursor.bracketed("[", "]", () => ({
        value: cursor.integer(),
        target: this.after(":", () => this.label()),
      }));
      return { op: "switch", args, cases, otherwise: nextLabel() };
    }
    const op = (["return", "tail_call_closure", "panic", "unreachable"] as const).find((word) => cursor.accept(word));
    return op && { op, args: this.operands() };
  }

  private instruction(): Instruction {
    const results = this.cursor.at(":", 1) ? this.cursor.separated(",", () => this.definition()) : [];
    if (results.length > 0) this.cursor.expect("=");
    return { ...this.operation(this.valueTypes[results[0]]), args: this.operands(), results };
  }

  private operation(resultType: Type | undefined): Operation {
    const { cursor } = this;
    const op = cursor.take("word");
    const integer = (): number => cursor.integer();
    switch (op) {
      case "const":
        return { op, value: this.constant(resultType) };
      case "const_array": {
        if (cursor.peek().kind === "string") return { op, values: new TextEncoder().encode(cursor.take("string")) };
        const element = resultType?.kind === "array" ? resultType.element : undefined;
        return { op, values: cursor.bracketed("[", "]", () => this.constant(element)) };
      }
      case "const_cell": {
        const variant = integer();
        const fields = resultType?.kind === "data" ? resultType.variants.at(variant)?.fields.values() : undefined;
        return { op, variant, values: cursor.bracketed("[", "]", () => this.constant(fields?.next().value)) };
      }
      case "site":
        return { op, site: { file: cursor.name(), line: this.after(":", integer), column: this.after(":", integer) } };
      case "vector": {
        const operator = cursor.take("word");
        return isOneOf(operator, VECTOR_OPERATORS)
          ? { op, operator }
          : cursor.fail(`vectors have no operator ${operator}`);
      }
      case "make":
      case "remake":
        return { op, variant: integer() };
      case "field": {
        if (!/^\d+\.\d+$/.test(cursor.peek().text)) cursor.expected("a variant and an index, such as 1.0");
        const [variant, index] = cursor.take("number").split(".").map(Number);
        return { op, variant, index };
      }
      case "open":
        return { op, variant: integer(), kept: cursor.bracketed("[", "]", integer) };
      case "call":
      case "closure":
      case "call_import":
        return { op, callee: cursor.name() };
      case "write":
        if (cursor.accept("stderr")) return { op, stream: "stderr" };
        return this.after("stdout", () => ({ op, stream: "stdout" }));
      case "global_get":
      case "global_set":
        return { op, global: cursor.name() };
    }
    if (isOneOf(op, BINARY_OPERATORS)) return { op: "binary", operator: op };
    if (isOneOf(op, UNARY_OPERATORS)) return { op: "unary", operator: op };
    const plain = isOneOf(op, PLAIN_OPERATIONS) ? ({ op } as Operation) : cursor.fail(`there is no operation ${op}`);
    return testsUniqueness(plain) && cursor.accept("unique") ? { ...plain, unique: true } : plain;
  }

  private constant(type: Type | undefined): Constant {
    if (type?.kind !== "scalar") return this.cursor.fail("a constant needs a scalar type");
    if (type.family === "float") {
      const value = Number(this.cursor.take("number"));
      return type.bits === 32 ? Math.fround(value) : value;
    }
    const digits = this.cursor.peek().text;
    const value = this.cursor.integer();
    return type.bits === 64 ? BigInt(digits) : value;
  }
}

function isOneOf<T extends string>(word: string, choices: readonly T[]): word is T {
  return (choices as readonly string[]).includes(word);
}
