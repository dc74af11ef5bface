/** Generates the code that lists values in a message. */
import { copiedParts, isDirect, type Recursion, type TypeId } from "../../boundary.ts";
import type { Value } from "../../program.ts";
import { SCALARS } from "../../types.ts";
import type { Emitter } from "../emitter.ts";
import { convertCollection, nodeType, variantsOf, type Nodes } from "./containers.ts";
import { descriptionsOf, type Descriptions } from "./describe.ts";
import { generated, push, repeat, replace, switchOn, toAddress } from "./support.ts";
import { directToHost } from "./values.ts";

const { u32, u64, f64, i32, bool } = SCALARS;

/** Gives the message's address. */
export function writeMessage(out: Emitter, ids: readonly TypeId[], values: readonly Value[]): Value {
  const writer = new Writer(out, out.emptyArray(out.session.program.types.array(f64)));
  ids.forEach((id, index) => writer.value(id, values[index]));
  return toAddress(out, writer.message);
}

class Writer {
  private readonly descriptions: Descriptions;

  constructor(
    private readonly out: Emitter,
    public message: Value,
    /** Inside a node: all the nodes that have been met so far. */
    private nodes?: Nodes,
  ) {
    this.descriptions = descriptionsOf(out.session);
  }

  value(id: TypeId, value: Value): void {
    const { out, descriptions, nodes } = this;
    if (isDirect(descriptions.typeAt(id))) return this.number(directToHost(out, id, value));
    const recursion = descriptions.recursionOf(id);
    const isInside = nodes !== undefined && recursion === nodes.recursion;
    const kind = recursion?.nodes.indexOf(id) ?? -1;
    if (!recursion || kind < 0) return this.contents(id, value, isInside);
    const node = out.make(nodeType(out.session, recursion), kind, [value]);
    if (isInside) {
      this.number(out.length(nodes.array));
      this.nodes = { recursion, array: push(out, nodes.array, node) };
    } else {
      const label = `write nodes of ${descriptions.typeAt(recursion.nodes[0]).text}`;
      this.through(recursion, label, node, false, (inner, root) => inner.allNodes(recursion, root));
    }
  }

  private number(value: Value): void {
    const { out } = this;
    const type = out.typeOf(value);
    if (type.kind === "scalar" && type.bits === 64 && type !== f64) {
      this.number(out.convert(value, u32));
      return this.number(out.convert(out.binary("shr", out.convert(value, u64), out.constant(u64, 32n)), u32));
    }
    this.message = push(out, this.message, out.convert(type === bool ? out.convert(value, i32) : value, f64));
  }

  /** What changes as it writes. */
  private get state(): readonly Value[] {
    return this.nodes ? [this.message, this.nodes.array] : [this.message];
  }

  private set state([message, array]: readonly Value[]) {
    this.message = message;
    if (this.nodes && array !== undefined) this.nodes = { ...this.nodes, array };
  }

  /** Writes on in a function of its own. */
  private through(
    owner: object,
    label: string,
    value: Value,
    isInside: boolean,
    build: (inner: Writer, value: Value) => void,
  ): void {
    const nodes = isInside ? this.nodes : undefined;
    const state = isInside ? this.state : [this.message];
    const types = state.map((each) => this.out.typeOf(each));
    this.state = generated(this.out, owner, label, [value, ...state], types, (out) => {
      const [own, message, array] = out.params;
      build(new Writer(out, message, nodes && { ...nodes, array }), own);
    });
  }

  private finish(): void {
    this.out.leave({ op: "return" }, this.state);
  }

  private contents(id: TypeId, value: Value, isInside: boolean): void {
    const type = this.descriptions.typeAt(id);
    this.through(type, `write ${type.text}${isInside ? " in a node" : ""}`, value, isInside, (inner, own) =>
      type.kind === "array" || type.kind === "set" || type.kind === "map"
        ? inner.collection(id, own)
        : inner.data(id, own),
    );
  }

  private data(id: TypeId, value: Value): void {
    const { out } = this;
    const { kind } = this.descriptions.typeAt(id);
    const variants = variantsOf(out.session, id);
    if (variants.length > 0 && kind !== "record" && kind !== "unit") this.number(out.tag(value));
    const { state } = this;
    out.forEachVariant(value, (variant) => {
      this.state = state;
      out.fields(value, variant).forEach((field, index) => this.value(variants[variant][index], field));
      this.finish();
    });
  }

  private collection(id: TypeId, value: Value): void {
    const { out } = this;
    const parts = copiedParts(this.descriptions.typeAt(id));
    const items = convertCollection(out, id, "to_items", value);
    const length = out.length(items);
    this.number(length);
    this.state = repeat(
      out,
      this.state,
      () => length,
      (state, index) => {
        this.state = state;
        const item = out.element(items, index);
        (parts.length === 1 ? [item] : out.fields(item)).forEach((each, at) => this.value(parts[at], each));
        return this.state;
      },
    );
    this.finish();
  }

  /** Breadth first: writing a node adds its children to the end of the array that is being walked. */
  private allNodes(recursion: Recursion, root: Value): void {
    const { out } = this;
    const header = out.length(this.message);
    this.number(out.int(0));
    this.number(out.int(0));
    this.nodes = {
      recursion,
      array: out.emit({ op: "array_new" }, [root], out.session.program.types.array(out.typeOf(root))),
    };
    const [message, all] = repeat(
      out,
      this.state,
      ([, array]) => out.length(array),
      (state, index) => {
        this.state = state;
        const start = out.length(this.message);
        const label = `write node of ${this.descriptions.typeAt(recursion.nodes[0]).text}`;
        this.through(recursion, label, out.element(state[1], index), true, (inner, node) =>
          inner.node(recursion, node),
        );
        this.number(start);
        return this.state;
      },
    );
    const [count, end] = [all, message].map((array) => out.convert(out.length(array), f64));
    const counted = replace(out, message, header, count);
    out.leave({ op: "return" }, [replace(out, counted, out.binary("add", header, out.int(1)), end)]);
  }

  private node(recursion: Recursion, node: Value): void {
    const { out } = this;
    const kind = out.tag(node);
    this.number(kind);
    const { state } = this;
    switchOn(out, kind, recursion.nodes.length, (index) => {
      this.state = state;
      this.contents(recursion.nodes[index], out.field(node, index, 0), true);
      this.finish();
    });
  }
}
