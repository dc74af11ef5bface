/** Generates the code that builds values from a message. The host has checked them, so nothing here does. */
import { partsOf, tupleOf } from "../../../frontend/types/type.ts";
import { copiedParts, isDirect, type Recursion, type TypeId } from "../../boundary.ts";
import type { Value } from "../../program.ts";
import { SCALARS, type Type } from "../../types.ts";
import type { Emitter } from "../emitter.ts";
import { convertCollection, nodeType, variantsOf, type Nodes } from "./containers.ts";
import { descriptionsOf, type Descriptions } from "./describe.ts";
import { fromAddress, generated, push, repeat, replace, switchOn } from "./support.ts";
import { directFromHost, numberType } from "./values.ts";

const { i32, u32, u64, f64, bool } = SCALARS;

export function readMessage(out: Emitter, ids: readonly TypeId[], address: Value): Value[] {
  const reader = new Reader(out, fromAddress(out, address, out.session.program.types.array(f64)), out.int(0));
  return ids.map((id) => reader.value(id));
}

class Reader {
  private readonly descriptions: Descriptions;

  constructor(
    private readonly out: Emitter,
    private readonly message: Value,
    private position: Value,
    /** Inside a node: the nodes after it, which are already built. */
    private readonly nodes?: Nodes,
  ) {
    this.descriptions = descriptionsOf(out.session);
  }

  value(id: TypeId): Value {
    const { out, descriptions } = this;
    const type = descriptions.typeAt(id);
    if (isDirect(type)) return directFromHost(out, id, this.number(numberType(type)));
    const recursion = descriptions.recursionOf(id);
    const nodes = recursion === this.nodes?.recursion ? this.nodes : undefined;
    const kind = recursion?.nodes.indexOf(id) ?? -1;
    if (!recursion || kind < 0) return this.contents(id, nodes);
    const node = nodes
      ? out.element(nodes.array, this.number(i32))
      : this.through(
          recursion,
          `read nodes of ${descriptions.typeAt(recursion.nodes[0]).text}`,
          nodeType(out.session, recursion),
          undefined,
          (inner) => inner.allNodes(recursion),
        );
    return out.field(node, kind, 0);
  }

  private number(type: Type): Value {
    const { out } = this;
    if (type.kind === "scalar" && type.bits === 64 && type !== f64) {
      const [low, high] = [this.number(u32), this.number(u32)].map((half) => out.convert(half, u64));
      return out.convert(out.binary("or", low, out.binary("shl", high, out.constant(u64, 32n))), type);
    }
    const number = out.element(this.message, this.position);
    this.position = out.binary("add", this.position, out.int(1));
    return type === bool ? out.binary("ne", number, out.constant(f64, 0)) : out.convert(number, type);
  }

  /** Reads on in a function of its own. */
  private through(
    owner: object,
    label: string,
    type: Type,
    nodes: Nodes | undefined,
    build: (inner: Reader) => void,
  ): Value {
    const args = [this.message, this.position, ...(nodes ? [nodes.array] : [])];
    const [value, position] = generated(this.out, owner, label, args, [type, i32], (out) => {
      const [message, start, array] = out.params;
      build(new Reader(out, message, start, nodes && { ...nodes, array }));
    });
    this.position = position;
    return value;
  }

  private give(value: Value): void {
    this.out.leave({ op: "return" }, [value, this.position]);
  }

  private contents(id: TypeId, nodes: Nodes | undefined): Value {
    const type = this.descriptions.typeAt(id);
    const label = `read ${type.text}${nodes ? " in a node" : ""}`;
    return this.through(type, label, this.descriptions.irType(id), nodes, (inner) =>
      type.kind === "array" || type.kind === "set" || type.kind === "map" ? inner.collection(id) : inner.data(id),
    );
  }

  private data(id: TypeId): void {
    const { out, descriptions } = this;
    const { kind } = descriptions.typeAt(id);
    const variants = variantsOf(out.session, id);
    const tag = kind === "record" || kind === "unit" ? out.int(0) : this.number(i32);
    const start = this.position;
    switchOn(out, tag, variants.length, (variant) => {
      this.position = start;
      const fields = variants[variant].map((field) => this.value(field));
      this.give(out.make(descriptions.irType(id), variant, fields));
    });
  }

  private collection(id: TypeId): void {
    const { out, descriptions } = this;
    const { types, concrete } = out.session;
    const parts = copiedParts(descriptions.typeAt(id));
    const item =
      parts.length === 1
        ? descriptions.irType(parts[0])
        : types.lower(concrete.of(tupleOf(partsOf(descriptions.sources[id]))));
    const length = this.number(i32);
    const empty = out.emptyArray(types.table.array(item), length);
    const [items, end] = repeat(
      out,
      [empty, this.position],
      () => length,
      ([array, position]) => {
        this.position = position;
        const values = parts.map((part) => this.value(part));
        return [push(out, array, values.length === 1 ? values[0] : out.make(item, 0, values)), this.position];
      },
    );
    this.position = end;
    this.give(convertCollection(out, id, "from_items", items));
  }

  /** Builds the nodes from last to first, so that each finds its children done, and gives the first. */
  private allNodes(recursion: Recursion): void {
    const { out, message } = this;
    const type = nodeType(out.session, recursion);
    const [count, end] = [this.number(i32), this.number(i32)];
    const none = out.make(type, recursion.nodes.length, []);
    const empty = out.emptyArray(out.session.program.types.array(type), count);
    const [blank] = repeat(
      out,
      [empty],
      () => count,
      ([array]) => [push(out, array, none)],
    );
    const last = out.binary("sub", count, out.int(1));
    const [built] = repeat(
      out,
      [blank, end],
      () => count,
      ([array, after], done) => {
        const start = out.convert(out.element(message, out.binary("sub", after, out.int(1))), i32);
        this.position = start;
        const label = `read node of ${this.descriptions.typeAt(recursion.nodes[0]).text}`;
        const node = this.through(recursion, label, type, { recursion, array }, (inner) => inner.node(recursion));
        return [replace(out, array, out.binary("sub", last, done), node), start];
      },
    );
    this.position = end;
    this.give(out.element(built, out.int(0)));
  }

  private node(recursion: Recursion): void {
    const { out } = this;
    const kind = this.number(i32);
    const start = this.position;
    switchOn(out, kind, recursion.nodes.length, (index) => {
      this.position = start;
      this.give(out.make(nodeType(out.session, recursion), index, [this.contents(recursion.nodes[index], this.nodes)]));
    });
  }
}
