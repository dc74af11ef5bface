/** Small pieces of IR that the boundary's generated functions share. */
import { newBlock } from "../../builder.ts";
import type { Value } from "../../program.ts";
import { SCALARS, type Type } from "../../types.ts";
import { Emitter, newJoin } from "../emitter.ts";
import { memoize } from "../../../frontend/memoize.ts";

export const ADDRESS = SCALARS.u32;

export function toAddress(out: Emitter, object: Value): Value {
  return out.emit({ op: "to_address" }, [object], ADDRESS);
}

export function fromAddress(out: Emitter, address: Value, type: Type): Value {
  return out.emit({ op: "from_address" }, [address], type);
}

const jobsOf = memoize<object, Map<string, object>>(() => new Map());

/** Calls the function that `build` makes, once for each `owner` and `label`. */
export function generated(
  out: Emitter,
  owner: object,
  label: string,
  args: readonly Value[],
  results: readonly Type[],
  build: (inner: Emitter) => void,
): Value[] {
  const jobs = jobsOf(owner);
  if (!jobs.has(label)) jobs.set(label, {});
  const params = args.map((arg) => out.typeOf(arg));
  const callee = out.session.instance(jobs.get(label)!, label, [], (name) =>
    build(new Emitter(out.session, name, params, results)),
  );
  return out.emitMany({ op: "call", callee }, args, results);
}

/** Runs `body` for each number below `count` that `subject` may be; each must end its route. */
export function switchOn(out: Emitter, subject: Value, count: number, body: (value: number) => void): void {
  if (count === 0) return out.leave({ op: "unreachable" });
  if (count === 1) return body(0);
  const cases = Array.from({ length: count }, (_, value) => ({ value, join: newJoin() }));
  out.switch(subject, cases.slice(0, -1), cases[count - 1].join);
  for (const { value, join } of cases) {
    out.resume(join);
    body(value);
  }
}

/** Counts from 0 while the count is below `limit` of the state, and gives the last state. */
export function repeat(
  out: Emitter,
  initial: readonly Value[],
  limit: (state: readonly Value[]) => Value,
  step: (state: readonly Value[], index: Value) => readonly Value[],
): readonly Value[] {
  const start = [out.int(0), ...initial];
  const types = start.map((value) => out.typeOf(value));
  const target = newBlock(out.func, types);
  out.end({ op: "jump", target }, start);
  const [index, ...state] = out.enter(target);
  const done = newJoin();
  out.require(out.binary("lt", index, limit(state)), done);
  const next = step(state, index);
  out.leave({ op: "jump", target }, [out.binary("add", index, out.int(1)), ...next]);
  out.resume(done);
  return state;
}

export function push(out: Emitter, array: Value, element: Value): Value {
  return out.emit({ op: "array_push" }, [array, element], out.typeOf(array));
}

export function replace(out: Emitter, array: Value, index: Value, element: Value): Value {
  return out.emit({ op: "array_set" }, [array, index, element], out.typeOf(array));
}
