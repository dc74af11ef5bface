/**
 * Seeded, well-typed, terminating programs as lowering might emit them. They alias freely, and write the numbers they
 * compute, so that a wrong count or a wrong rewrite changes their output.
 */
import { Builder, newBlock, newFunc } from "../../ir/builder.ts";
import { paramTypes } from "../../ir/operations.ts";
import { parseProgram } from "../../ir/parse.ts";
import { SCALARS } from "../../ir/types.ts";

const TYPES = `
type Count = None | Some(i32)
type Record = Record([i32], i32)
type Slot = Vacant | Full([i32]) | Both(Record, List)
type List recursive = Nil | Cons(i32, List)
type Tree recursive = Leaf | Node(Tree, [i32], Tree)
type Adapter = Adapter(Count, fn(i32) -> (i32))`;

const { i32, u8, bool } = SCALARS;

export function randomProgram(seed: number) {
  let state = Math.imul(seed, 0x9e3779b9) | 1;
  function below(limit) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  }
  const oneOf = (choices) => choices[below(choices.length)];

  const program = parseProgram(TYPES);
  const { types, functions } = program;
  const dataTypes = [...types.dataTypes.values()];
  const arrays = [types.array(i32), types.array(types.array(i32)), types.array(types.dataTypes.get("Slot"))];
  const closureType = types.closure([i32], [i32]);
  const refType = types.ref("ref", arrays[0]);
  const weakType = types.ref("weak", arrays[0]);
  const allTypes = [i32, bool, closureType, ...dataTypes, ...arrays, ...(below(4) === 0 ? [refType, weakType] : [])];

  let builder, scope, finished;
  const emit = (operation, args, type) => {
    const value = builder.emit(typeof operation === "string" ? { op: operation } : operation, args, type);
    scope.push(value);
    return value;
  };
  const number = (value) => builder.constant(i32, value);
  const binary = (operator, a, b, type = i32) => emit({ op: "binary", operator }, [a, b], type);
  const site = () => builder.emit({ op: "site", site: { file: "f", line: below(1000), column: 1 } }, [], i32);
  const fieldsOf = (value, variant) =>
    builder
      .typeOf(value)
      .variants[variant].fields.map((type, index) => emit({ op: "field", variant, index }, [value], type));

  /** Usually a recent value of the type, else a new one. */
  function any(type, depth = 0) {
    const known = scope.filter((value) => builder.typeOf(value) === type).slice(-3);
    return known.length > 0 && below(5) > 0 ? oneOf(known) : fresh(type, depth);
  }

  function fresh(type, depth = 0) {
    if (type === i32) return number(below(5));
    if (type === bool)
      return below(3) ? binary(oneOf(["lt", "eq", "ge"]), any(i32), any(i32), bool) : builder.constant(bool, below(2));
    if (type === refType) return emit("ref_new", [any(type.content)], type);
    if (type === weakType) return emit("weak_new", [any(refType)], type);
    if (type === arrays[0] && below(4) === 0) return emit({ op: "const_array", values: [1, 2] }, [], type);
    if (type.kind === "array")
      return emit("array_new", [any(type.element, depth + 1), any(type.element, depth + 1)], type);
    if (type.kind === "closure") {
      const target = oneOf(finished.filter((func) => paramTypes(func).at(-1) === i32 && func.results[0] === i32));
      const captures = paramTypes(target).slice(0, -1);
      if (depth > 2) return emit({ op: "closure", callee: "identity" }, [], type);
      return emit(
        { op: "closure", callee: target.name },
        captures.map((each) => any(each, depth + 1)),
        type,
      );
    }
    const variant = depth > 2 ? 0 : below(type.variants.length);
    return emit(
      { op: "make", variant },
      type.variants[variant].fields.map((each) => any(each, depth + 1)),
      type,
    );
  }

  function show(value) {
    const byte = builder.emit({ op: "convert" }, [value], u8);
    builder.emitMany(
      { op: "write", stream: "stdout" },
      [builder.emit({ op: "array_new" }, [byte], types.array(u8))],
      [],
    );
  }

  /** Arrays are never empty, so the last index is valid. */
  function indexOf(array) {
    const length = emit("array_len", [array], i32);
    const index = below(2) ? number(0) : binary("sub", length, number(1));
    builder.emitMany({ op: "check_index" }, [index, length, site()], []);
    return index;
  }

  /** Runs an arm in each block. Those that do not leave the function meet again with some values. */
  function fork(blocks, depth, enter = (_) => {}) {
    const carried = Array.from({ length: below(3) }, () => oneOf([bool, dataTypes[0], oneOf(allTypes)]));
    const join = newBlock(builder.func, carried);
    const outer = scope;
    const survivor = below(blocks.length);
    blocks.forEach((block, arm) => {
      builder.enter(block);
      scope = [...outer];
      enter(arm);
      statements(below(4), depth + 1);
      if (arm !== survivor && below(6) === 0) leave();
      else
        builder.end(
          { op: "jump", target: join },
          carried.map((type) => (below(2) ? any(type) : fresh(type))),
        );
    });
    scope = [...outer, ...builder.enter(join)];
    const last = builder.block.params.at(-1);
    if (carried.at(-1) === bool) branch(last, depth + 1);
    else if (carried.at(-1)?.kind === "data") match(last, depth + 1);
  }

  function branch(condition, depth) {
    if (depth > 3) return;
    const [then, otherwise] = [newBlock(builder.func), newBlock(builder.func)];
    builder.end({ op: "branch", then, otherwise }, [condition]);
    fork([then, otherwise], depth);
  }

  function match(value, depth) {
    if (depth > 3) return;
    const blocks = builder.typeOf(value).variants.map(() => newBlock(builder.func));
    const cases = blocks.slice(0, -1).map((target, variant) => ({ value: variant, target }));
    builder.end({ op: "switch", cases, otherwise: blocks.at(-1) }, [emit("tag", [value], i32)]);
    fork(blocks, depth, (variant) => {
      for (const field of fieldsOf(value, variant)) {
        if (builder.typeOf(field) === i32) show(field);
        else if (builder.typeOf(field).kind === "data" && below(3) === 0) match(field, depth + 1);
      }
      if (below(3) === 0) fieldsOf(value, variant);
    });
  }

  function loop(depth) {
    const carried = [oneOf(allTypes), oneOf(allTypes)];
    const [head, body, done] = [[i32, ...carried], [], []].map((params) => newBlock(builder.func, params));
    builder.end({ op: "jump", target: head }, [number(0), ...carried.map((type) => any(type))]);
    const [counter, ...values] = builder.enter(head);
    scope.push(counter, ...values);
    builder.end({ op: "branch", then: body, otherwise: done }, [binary("lt", counter, number(below(4)), bool)]);
    const outer = [...scope];
    builder.enter(body);
    statements(1 + below(4), depth + 1);
    builder.end({ op: "jump", target: head }, [binary("add", counter, number(1)), ...carried.map((type) => any(type))]);
    builder.enter(done);
    scope = outer;
  }

  function changeArray(depth) {
    const type = oneOf(arrays);
    const array = any(type);
    const index = indexOf(array);
    const takeAndPut = () => {
      const [holed, element] = builder.emitMany({ op: "array_take" }, [array, index], [type, type.element]);
      scope.push(element);
      statements(below(3), depth + 1, false);
      emit("array_put", [holed, index, any(type.element)], type);
    };
    oneOf([
      takeAndPut,
      () => emit("array_set", [array, index, any(type.element)], type),
      () => emit("array_append", [any(type), array, index, emit("array_len", [array], i32)], type),
      () => emit("array_truncate", [array, number(1)], type),
      () => {
        const longer = emit("array_push", [array, any(type.element)], type);
        if (below(2)) scope.push(...builder.emitMany({ op: "array_pop" }, [longer], [type, type.element]));
      },
    ])();
  }

  function readArray() {
    const array = any(oneOf(arrays));
    const element = emit("array_get", [array, indexOf(array)], builder.typeOf(array).element);
    if (builder.typeOf(element) === i32) show(element);
  }

  function call() {
    const callee = oneOf(finished);
    emit(
      { op: "call", callee: callee.name },
      paramTypes(callee).map((type) => any(type)),
      callee.results[0],
    );
  }

  function statements(count, depth, mayLeave = true) {
    const simple = [
      () => show(binary(oneOf(["add", "sub", "mul", "xor", "shl"]), any(i32), any(i32))),
      () => emit({ op: "unary", operator: "not" }, [any(bool)], bool),
      () => fresh(oneOf(allTypes)),
      () => fresh(oneOf(dataTypes)),
      () => show(emit("call_closure", [any(closureType), any(i32)], i32)),
      () => changeArray(depth),
      readArray,
      call,
      ...(allTypes.includes(weakType) ? [() => show(emit("weak_is_alive", [any(weakType)], bool))] : []),
    ];
    const nested = [() => branch(any(bool), depth), () => match(any(oneOf(dataTypes)), depth), () => loop(depth)];
    for (let done = 0; done < count; done++) oneOf(mayLeave && depth < 3 && below(3) === 0 ? nested : simple)();
  }

  function leave() {
    const [type] = builder.func.results;
    const callees = finished.filter(({ results }) => results[0] === type);
    const choice = below(30);
    if (choice === 0) {
      builder.end({ op: "panic" }, [builder.emit({ op: "const_array", values: [33] }, [], types.array(u8)), site()]);
    } else if (choice < 8 && callees.length > 0) {
      const callee = oneOf(callees);
      builder.end(
        { op: "tail_call", callee: callee.name },
        paramTypes(callee).map((each) => any(each)),
      );
    } else if (choice < 11 && type === i32) {
      builder.end({ op: "tail_call_closure" }, [any(closureType), any(i32)]);
    } else {
      builder.end({ op: "return" }, [any(type)]);
    }
  }

  /** The last parameter is fuel: while it is 1 or 2, the function calls itself with less. */
  function recurse(params) {
    const { func } = builder;
    const [type] = func.results;
    const fuel = builder.emit({ op: "binary", operator: "and" }, [params.at(-1), number(3)], i32);
    const [first, second, base] = [0, 1, 2].map(() => newBlock(func));
    builder.end(
      { op: "switch", cases: [first, second].map((target, index) => ({ value: index + 1, target })), otherwise: base },
      [fuel],
    );
    const outer = scope;
    for (const block of [first, second]) {
      builder.enter(block);
      scope = [...outer];
      statements(below(3), 1);
      const args = [
        ...paramTypes(func)
          .slice(0, -1)
          .map((each) => any(each)),
        binary("sub", fuel, number(1)),
      ];
      if (!type.recursive || below(3) === 0) {
        builder.end({ op: "tail_call", callee: func.name }, args);
        continue;
      }
      const { fields } = type.variants[1];
      const layers = Array.from({ length: 1 + below(2) }, () => fields.map((each) => any(each)));
      const wrap = (inner, others) => emit({ op: "make", variant: 1 }, others.with(fields.indexOf(type), inner), type);
      builder.end({ op: "return" }, [layers.reduce(wrap, emit({ op: "call", callee: func.name }, args, type))]);
    }
    builder.enter(base);
    scope = outer;
  }

  function define(name, params, result, body) {
    const func = newFunc(name, [result], below(8) === 0);
    builder = new Builder(func, newBlock(func, params));
    scope = [...builder.block.params];
    body(builder.block.params);
    functions.set(name, func);
    finished = [...functions.values()];
  }

  define("identity", [i32], i32, (params) => builder.end({ op: "return" }, params));
  for (let index = 0; index < 5; index++) {
    const params = [...Array.from({ length: below(3) }, () => oneOf(allTypes)), i32];
    define(`f${index}`, params, oneOf([i32, oneOf(dataTypes), oneOf(allTypes)]), (values) => {
      statements(below(4), 1);
      if (below(3) === 0) recurse(values);
      statements(below(3), 1);
      leave();
    });
  }
  define((program.main = "main"), [], i32, () => {
    for (let round = 0; round < 4; round++) {
      call();
      statements(3, 0);
    }
    leave();
  });
  return program;
}
