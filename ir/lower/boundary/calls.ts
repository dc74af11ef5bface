/**
 * Calls across the boundary, in both directions. Each parameter is one number. So is the result, which stands for the
 * call's *outputs*: its value, if it has one, and then its `mut` arrays. Several outputs share one message.
 */
import { memoize } from "../../../frontend/memoize.ts";
import { hasResult, isDirect, outputsOf, type HostSignature, type TypeId } from "../../boundary.ts";
import type { Value } from "../../program.ts";
import type { Type } from "../../types.ts";
import { Emitter } from "../emitter.ts";
import type { Session } from "../session.ts";
import { descriptionsOf } from "./describe.ts";
import { readMessage } from "./read.ts";
import { ADDRESS, fromAddress } from "./support.ts";
import { directFromHost, directToHost, handleType, numberType } from "./values.ts";
import { writeMessage } from "./write.ts";

function isOneDirect(session: Session, ids: readonly TypeId[]): boolean {
  return ids.length === 1 && isDirect(descriptionsOf(session).typeAt(ids[0]));
}

function numberTypes(session: Session, ids: readonly TypeId[]): Type[] {
  if (ids.length === 0) return [];
  return [isOneDirect(session, ids) ? numberType(descriptionsOf(session).typeAt(ids[0])) : ADDRESS];
}

function toHost(out: Emitter, ids: readonly TypeId[], values: readonly Value[]): Value[] {
  if (ids.length === 0) return [];
  return [isOneDirect(out.session, ids) ? directToHost(out, ids[0], values[0]) : writeMessage(out, ids, values)];
}

function fromHost(out: Emitter, ids: readonly TypeId[], number: Value): Value[] {
  if (ids.length === 0) return [];
  return isOneDirect(out.session, ids) ? [directFromHost(out, ids[0], number)] : readMessage(out, ids, number);
}

const exportedNames = memoize<Session, Set<string>>(() => new Set());

/** Exports the function that `build` makes, unless there is already one of that name. */
export function defineExport(
  session: Session,
  link: string,
  params: readonly Type[],
  results: readonly Type[],
  build: (out: Emitter) => void,
): void {
  if (exportedNames(session).has(link)) return;
  exportedNames(session).add(link);
  const func = session.instance(build, `export ${link}`, [], (name) =>
    build(new Emitter(session, name, params, results)),
  );
  session.program.exports.push({ name: link, func });
}

/** Exports a function that takes `addressCount` addresses before the signature's own parameters. */
export function serveHost(
  session: Session,
  link: string,
  signature: HostSignature,
  addressCount: number,
  call: (out: Emitter, args: readonly Value[], addresses: readonly Value[]) => readonly Value[],
): void {
  const descriptions = descriptionsOf(session);
  const { boundary } = descriptions;
  const { params } = signature;
  const outputs = outputsOf(boundary, signature);
  const numbers = [
    ...Array<Type>(addressCount).fill(ADDRESS),
    ...params.flatMap(({ type }) => numberTypes(session, [type])),
  ];
  defineExport(session, link, numbers, numberTypes(session, outputs), (out) => {
    const given = out.params.slice(addressCount);
    const cells = params.map(({ type, mode }, i) =>
      mode === "mut" && boundary.types[type].kind === "handle"
        ? fromAddress(out, given[i], handleType(session, type))
        : undefined,
    );
    // Cells are emptied last, since another argument may be the same handle.
    const copies = params.map(({ type }, i) =>
      cells[i] === undefined ? fromHost(out, [type], given[i])[0] : undefined,
    );
    const args = params.map(
      ({ type }, i) => copies[i] ?? out.emit({ op: "ref_take" }, [cells[i]!], descriptions.irType(type)),
    );
    const results = call(out, args, out.params.slice(0, addressCount));
    if (boundary.types[signature.result].kind === "never") return out.leave({ op: "unreachable" });
    const changed = cells.filter((_, i) => params[i].mode === "mut");
    const homes = hasResult(boundary, signature) ? [undefined, ...changed] : changed;
    homes.forEach((cell, i) => cell === undefined || out.emitMany({ op: "ref_put" }, [cell, results[i]], []));
    const returned = results.filter((_, i) => homes[i] === undefined);
    out.leave({ op: "return" }, toHost(out, outputs, returned));
  });
}

/** Gives the call's value, if it has one, and then its `mut` arguments. */
export function callHost(
  out: Emitter,
  { module, field }: { readonly module: string; readonly field: string },
  signature: HostSignature,
  args: readonly Value[],
  addresses: readonly Value[] = [],
): Value[] {
  const { session } = out;
  const outputs = outputsOf(descriptionsOf(session).boundary, signature);
  const numbers = [...addresses, ...signature.params.flatMap(({ type }, i) => toHost(out, [type], [args[i]]))];
  const results = numberTypes(session, outputs);
  const callee = `${module}.${field}`;
  const params = numbers.map((number) => ({ passing: "value", type: out.typeOf(number) }) as const);
  session.program.imports.set(callee, { name: callee, module, field, params, result: results[0] });
  return fromHost(out, outputs, out.emitMany({ op: "call_import", callee }, numbers, results)[0]);
}
