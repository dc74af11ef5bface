/**
 * Builds one IR function from structured code. Variables become SSA values as it goes: a `Join` gathers the routes that
 * meet, and gets a block parameter for each variable on which they differ.
 */
import { positionAt, type Location } from "../../frontend/source.ts";
import type { Local } from "../../frontend/typed.ts";
import { UNIT } from "../../frontend/types/type.ts";
import { Builder, newBlock, newFunc, newValue } from "../builder.ts";
import type { BinaryOperator, BlockId, Exit, Value } from "../program.ts";
import { SCALARS, type DataType, type Type } from "../types.ts";
import type { Session } from "./session.ts";
import { FIRST_VARIABLE, meet, valueIn, withValue, type Variables } from "./variables.ts";

export interface Join {
  readonly routes: { readonly block: BlockId; readonly variables: Variables; readonly values: readonly Value[] }[];
}

export function newJoin(): Join {
  return { routes: [] };
}

const encoder = new TextEncoder();

export class Emitter extends Builder {
  readonly params: readonly Value[];
  /** After a jump, code goes to a block that nothing reaches, and its values mean nothing. */
  reachable = true;
  /** The variables that can change, and the number that each has there. */
  private variables: Variables;
  private readonly numbers = new Map<Local, number>();

  constructor(
    readonly session: Session,
    name: string,
    params: readonly Type[],
    results: readonly Type[],
    inline = false,
  ) {
    const func = newFunc(name, results, inline);
    super(func, newBlock(func, params));
    this.params = this.block.params;
    session.program.functions.set(name, func);
  }

  variable(local: Local): Value | undefined {
    const number = this.numbers.get(local);
    return number === undefined ? undefined : valueIn(this.variables, number);
  }

  assign(local: Local, value: Value): void {
    const number = this.numbers.get(local) ?? FIRST_VARIABLE + this.numbers.size;
    this.numbers.set(local, number);
    this.variables = withValue(this.variables, number, value);
  }

  /** Ends the current block, if anything reaches it. */
  leave(exit: Exit, args: readonly Value[] = []): void {
    if (!this.reachable) return;
    this.end(exit, args);
    this.abandon();
  }

  private abandon(): void {
    this.current = newBlock(this.func);
    this.reachable = false;
  }

  private route(join: Join, block: BlockId, values: readonly Value[] = []): BlockId {
    join.routes.push({ block, variables: this.variables, values });
    return block;
  }

  goTo(join: Join, values: readonly Value[] = []): void {
    if (!this.reachable) return;
    this.route(join, this.current, values);
    this.abandon();
  }

  branch(condition: Value, then: Join, otherwise: Join): void {
    if (!this.reachable) return;
    const [yes, no] = [then, otherwise].map((join) => this.route(join, newBlock(this.func)));
    this.leave({ op: "branch", then: yes, otherwise: no }, [condition]);
  }

  switch(subject: Value, cases: readonly { readonly value: number; readonly join: Join }[], otherwise: Join): void {
    if (!this.reachable) return;
    const blocks = new Map<Join, BlockId>();
    const target = (join: Join): BlockId => {
      const block = blocks.get(join) ?? this.route(join, newBlock(this.func));
      blocks.set(join, block);
      return block;
    };
    this.leave(
      {
        op: "switch",
        cases: cases.map(({ value, join }) => ({ value, target: target(join) })),
        otherwise: target(otherwise),
      },
      [subject],
    );
  }

  /** Goes on only if `condition` holds; else to `otherwise`. */
  require(condition: Value, otherwise: Join): void {
    const passed = newJoin();
    this.branch(condition, passed, otherwise);
    this.resume(passed);
  }

  /** Goes on where the routes of `join` meet, and gives the values that they bring. */
  resume({ routes }: Join, types: readonly Type[] = []): readonly Value[] {
    const [first] = routes;
    this.reachable = first !== undefined;
    if (!first) return types.map((type) => this.nothing(type));
    this.variables = first.variables;
    if (routes.length === 1) {
      this.enter(first.block);
      return first.values;
    }
    const { agreed, differing } = meet(routes.map(({ variables }) => variables));
    const argsOf = (route: Join["routes"][number]): Value[] => [
      ...route.values,
      ...differing.map((number) => valueIn(route.variables, number) as Value),
    ];
    const target = newBlock(
      this.func,
      argsOf(first).map((value) => this.typeOf(value)),
    );
    for (const route of routes) this.func.blocks[route.block].terminator = { op: "jump", target, args: argsOf(route) };
    const params = this.enter(target);
    this.variables = differing.reduce(
      (variables, number, index) => withValue(variables, number, params[first.values.length + index]),
      agreed,
    );
    return params.slice(0, first.values.length);
  }

  /** Starts a loop in which `changing` may be assigned, and gives the function that jumps back to its start. */
  startLoop(changing: Iterable<Local>): () => void {
    const locals = [...changing].filter((local) => this.variable(local) !== undefined);
    const current = (): Value[] => locals.map((local) => this.variable(local) as Value);
    const target = newBlock(
      this.func,
      current().map((value) => this.typeOf(value)),
    );
    const repeat = (): void => this.leave({ op: "jump", target }, current());
    const wasReachable = this.reachable;
    repeat();
    this.reachable = wasReachable;
    this.enter(target).forEach((param, index) => this.assign(locals[index], param));
    return repeat;
  }

  /** Runs `body` for each variant of `value`; each must end its route. */
  forEachVariant(value: Value, body: (variant: number) => void): void {
    const joins = (this.typeOf(value) as DataType).variants.map(newJoin);
    if (joins.length === 0) return this.leave({ op: "unreachable" });
    if (joins.length === 1) return body(0);
    this.switch(
      this.tag(value),
      joins.slice(0, -1).map((join, index) => ({ value: index, join })),
      joins[joins.length - 1],
    );
    for (const [variant, join] of joins.entries()) {
      this.resume(join);
      body(variant);
    }
  }

  /** A value for code that is never reached. */
  nothing(type: Type): Value {
    return newValue(this.func, type);
  }

  unit(): Value {
    const { types, concrete } = this.session;
    return this.make(types.lower(concrete.of(UNIT)), 0, []);
  }

  siteAt({ file, span }: Location): Value {
    return this.emit(
      { op: "site", site: { file: this.session.fileName(file), ...positionAt(file, span.start) } },
      [],
      SCALARS.i32,
    );
  }

  int(value: number): Value {
    return this.constant(SCALARS.i32, value);
  }

  text(value: string): Value {
    return this.emit(
      { op: "const_array", values: encoder.encode(value) },
      [],
      this.session.program.types.array(SCALARS.u8),
    );
  }

  binary(operator: BinaryOperator, left: Value, right: Value): Value {
    const isTest = ["eq", "ne", "lt", "le", "gt", "ge"].includes(operator);
    return this.emit({ op: "binary", operator }, [left, right], isTest ? SCALARS.bool : this.typeOf(left));
  }

  convert(value: Value, type: Type): Value {
    return this.typeOf(value) === type ? value : this.emit({ op: "convert" }, [value], type);
  }

  make(type: Type, variant: number, fields: readonly Value[]): Value {
    return this.emit({ op: "make", variant }, fields, type);
  }

  tag(value: Value): Value {
    return this.emit({ op: "tag" }, [value], SCALARS.i32);
  }

  field(value: Value, variant: number, index: number): Value {
    return this.emit(
      { op: "field", variant, index },
      [value],
      (this.typeOf(value) as DataType).variants[variant].fields[index],
    );
  }

  fields(value: Value, variant = 0): Value[] {
    return (this.typeOf(value) as DataType).variants[variant].fields.map((_, index) =>
      this.field(value, variant, index),
    );
  }

  length(array: Value): Value {
    return this.emit({ op: "array_len" }, [array], SCALARS.i32);
  }

  elementType(array: Value): Type {
    const type = this.typeOf(array);
    return type.kind === "array" ? type.element : type;
  }

  element(array: Value, index: Value): Value {
    return this.emit({ op: "array_get" }, [array, index], this.elementType(array));
  }

  append(array: Value, source: Value, from = this.int(0), to = this.length(source)): Value {
    return this.emit({ op: "array_append" }, [array, source, from, to], this.typeOf(array));
  }

  emptyArray(type: Type, capacity?: Value): Value {
    const array = this.emit({ op: "array_new" }, [], type);
    return capacity === undefined ? array : this.emit({ op: "array_reserve" }, [array, capacity], type);
  }
}
