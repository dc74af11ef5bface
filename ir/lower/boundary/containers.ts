/** What reading and writing messages must agree on about types that hold others. */
import { crossingOf } from "../../../frontend/items/crossing.ts";
import { memoize } from "../../../frontend/memoize.ts";
import { knownFunction } from "../../../frontend/names/well-known.ts";
import { casesOf } from "../../../frontend/types/signatures.ts";
import { partsOf } from "../../../frontend/types/type.ts";
import type { Recursion, TypeId } from "../../boundary.ts";
import type { Value } from "../../program.ts";
import type { DataType } from "../../types.ts";
import { emitCall } from "../callees.ts";
import type { Emitter } from "../emitter.ts";
import type { Session } from "../session.ts";
import type { Concrete } from "../types.ts";
import { descriptionsOf } from "./describe.ts";

/** The nodes of one recursive value, as an array of `nodeType`. */
export interface Nodes {
  readonly recursion: Recursion;
  readonly array: Value;
}

const nodeTypes = memoize<Session, Map<Recursion, DataType>>(() => new Map());

/** Has a variant for each kind of node, and a last one for none. */
export function nodeType(session: Session, recursion: Recursion): DataType {
  const descriptions = descriptionsOf(session);
  let type = nodeTypes(session).get(recursion);
  if (type) return type;
  type = session.program.types.data(`node of ${descriptions.typeAt(recursion.nodes[0]).text}`);
  for (const id of recursion.nodes)
    type.variants.push({ name: descriptions.typeAt(id).text, fields: [descriptions.irType(id)] });
  type.variants.push({ name: "no node", fields: [] });
  nodeTypes(session).set(recursion, type);
  return type;
}

/** The types of the fields of each variant of a tuple, record, enum or union. */
export function variantsOf(session: Session, id: TypeId): TypeId[][] {
  const descriptions = descriptionsOf(session);
  return casesOf(descriptions.sources[id]).map(({ fields }) => fields.map(({ type }) => descriptions.idOf(type)));
}

const CONVERTERS = {
  list: { to_items: "list_items", from_items: "list_from_items" },
  set: { to_items: "set_items", from_items: "set_from_items" },
  map: { to_items: "map_entries", from_items: "map_from_entries" },
} as const;

/** Between a collection and the array of its items, which for a map are pairs. The library does the work. */
export function convertCollection(out: Emitter, id: TypeId, way: "to_items" | "from_items", value: Value): Value {
  const { session } = out;
  const source = descriptionsOf(session).sources[id];
  const crossing = crossingOf(source);
  if (crossing !== "list" && crossing !== "set" && crossing !== "map") return value;
  const decl = knownFunction(session.world, CONVERTERS[crossing][way]);
  return emitCall(out, decl, partsOf(source) as Concrete[], [value], { site: () => out.siteAt(session.blame!) })[0];
}
