/** Turns the values that cross without a message into one number each, and back. */
import { BINDINGS_MODULE, LINKS, type HostSignature, type HostType, type TypeId } from "../../boundary.ts";
import type { Value } from "../../program.ts";
import { SCALARS, type ClosureType, type DataType, type Type } from "../../types.ts";
import { Emitter, newJoin } from "../emitter.ts";
import type { Session } from "../session.ts";
import { callHost, defineExport, serveHost } from "./calls.ts";
import { descriptionsOf } from "./describe.ts";
import { ADDRESS, fromAddress, generated, switchOn, toAddress } from "./support.ts";

/** The type of the number that stands for a value. */
export function numberType(type: HostType): Type {
  return type.kind === "scalar" ? SCALARS[type.scalar] : type.kind === "names" ? SCALARS.i32 : ADDRESS;
}

/** A handle is a cell, so that a `mut` parameter can change what it holds. */
export function handleType(session: Session, id: TypeId): Type {
  return session.program.types.ref("ref", descriptionsOf(session).irType(id));
}

export function directToHost(out: Emitter, id: TypeId, value: Value): Value {
  const { session } = out;
  switch (descriptionsOf(session).typeAt(id).kind) {
    case "scalar":
    case "char":
      return value;
    case "names":
      return out.tag(value);
    case "handle":
      return handOut(out, id, out.emit({ op: "ref_new" }, [value], handleType(session, id)));
    case "function":
      return handOut(out, id, value);
    case "extern":
      exportDrop(session, LINKS.dropHostValue, session.types.hostValue());
      return toAddress(out, value);
    default:
      return toAddress(out, value);
  }
}

export function directFromHost(out: Emitter, id: TypeId, number: Value): Value {
  const { session } = out;
  const descriptions = descriptionsOf(session);
  const type = descriptions.irType(id);
  const described = descriptions.typeAt(id);
  const through = (job: string, build: (inner: Emitter) => void): Value =>
    generated(out, described, `${job} ${described.text}`, [number], [type], build)[0];
  switch (described.kind) {
    case "scalar":
    case "char":
      return number;
    case "names":
      return through("choose", (inner) =>
        switchOn(inner, inner.params[0], (type as DataType).variants.length, (variant) =>
          inner.leave({ op: "return" }, [inner.make(type, variant, [])]),
        ),
      );
    case "handle":
      return out.emit({ op: "ref_get" }, [fromAddress(out, number, handleType(session, id))], type);
    case "function":
      return through("accept", (inner) => acceptFunction(inner, described, described.signature, type as ClosureType));
    case "extern":
      return acceptHostValue(out, number);
    default:
      return fromAddress(out, number, type);
  }
}

function acceptHostValue(out: Emitter, address: Value): Value {
  const { session } = out;
  const type = session.types.hostValue();
  defineExport(session, LINKS.newHostValue, [], [ADDRESS], (inner) => {
    const token = inner.make(type.element, 0, []);
    inner.leave({ op: "return" }, [toAddress(inner, inner.emit({ op: "array_new" }, [token], type))]);
  });
  return fromAddress(out, address, type);
}

/** An even number is the address of one of Sorrel's own functions. An odd one is a host value's, plus 1. */
function acceptFunction(out: Emitter, described: HostType, signature: HostSignature, type: ClosureType): void {
  const { session } = out;
  const [address] = out.params;
  const one = out.constant(ADDRESS, 1);
  const own = newJoin();
  out.require(out.binary("eq", out.binary("and", address, one), one), own);
  const target = acceptHostValue(out, out.binary("sub", address, one));
  const callee = session.instance(signature, `call back ${described.text}`, [], (name) => {
    const inner = new Emitter(session, name, [out.typeOf(target), ...type.params], type.results);
    const [held, ...args] = inner.params;
    const lent = toAddress(inner, held);
    const results = callHost(inner, { module: BINDINGS_MODULE, field: LINKS.call(described) }, signature, args, [lent]);
    fromAddress(inner, lent, inner.typeOf(held));
    inner.leave({ op: "return" }, results);
  });
  out.leave({ op: "return" }, [out.emit({ op: "closure", callee }, [target], type)]);
  out.resume(own);
  out.leave({ op: "return" }, [fromAddress(out, address, type)]);
}

/** Gives the host a reference of its own, and the exports through which to use it. */
function handOut(out: Emitter, id: TypeId, object: Value): Value {
  const { session } = out;
  const { boundary } = descriptionsOf(session);
  const described = boundary.types[id];
  const type = out.typeOf(object);
  if (!boundary.handedOut.includes(id)) boundary.handedOut.push(id);
  exportDrop(session, LINKS.drop(described), type);
  if (described.kind === "function") {
    serveHost(session, LINKS.call(described), described.signature, 1, (inner, args, [address]) =>
      inner.emitMany(
        { op: "call_closure" },
        [fromAddress(inner, address, type), ...args],
        (type as ClosureType).results,
      ),
    );
  }
  return toAddress(out, object);
}

function exportDrop(session: Session, link: string, type: Type): void {
  defineExport(session, link, [ADDRESS], [], (out) => {
    fromAddress(out, out.params[0], type);
    out.leave({ op: "return" });
  });
}
