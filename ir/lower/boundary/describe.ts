/** Describes the checker's types for the host, in the program's `Boundary`. */
import { crossingOf, crossingParts, fieldNamesOf } from "../../../frontend/items/crossing.ts";
import { memoize } from "../../../frontend/memoize.ts";
import type { FunctionDecl } from "../../../frontend/names/declarations.ts";
import { isKnown } from "../../../frontend/names/well-known.ts";
import { showType } from "../../../frontend/types/show.ts";
import { caseOf, casesOf, signatureOf } from "../../../frontend/types/signatures.ts";
import type { FunctionType, Type as SourceType } from "../../../frontend/types/type.ts";
import { recursionFinder, type Boundary, type HostField, type HostParam, type HostShape } from "../../boundary.ts";
import type { HostSignature, HostType, Recursion, TypeId } from "../../boundary.ts";
import type { ScalarName, Type } from "../../types.ts";
import type { Session } from "../session.ts";
import type { Concrete } from "../types.ts";

export const descriptionsOf = memoize((session: Session) => new Descriptions(session));

export class Descriptions {
  readonly boundary: Boundary = { types: [], exports: [], classes: [], imports: [], handedOut: [] };
  readonly recursionOf: (id: TypeId) => Recursion | undefined = recursionFinder(this.boundary);
  /** Indexed by `TypeId`. */
  readonly sources: Concrete[] = [];
  private readonly ids = new Map<Concrete, TypeId>();
  private readonly texts = new Set<string>();

  constructor(private readonly session: Session) {}

  idOf(type: SourceType): TypeId {
    const id = this.reserve(type);
    const { types } = this.boundary;
    while (types.length < this.sources.length) types.push(this.describe(this.sources[types.length]));
    return id;
  }

  typeAt(id: TypeId): HostType {
    return this.boundary.types[id];
  }

  irType(id: TypeId): Type {
    return this.session.types.lower(this.sources[id]);
  }

  signatureOf(decl: FunctionDecl): HostSignature {
    const { params, result } = signatureOf(decl);
    return {
      params: params.map(({ name, type, mode }) => ({ name, type: this.idOf(type), mode: mode as HostParam["mode"] })),
      result: this.idOf(result),
    };
  }

  private reserve(source: SourceType): TypeId {
    const type = this.session.concrete.of(source);
    if (!this.ids.has(type)) this.ids.set(type, this.sources.push(type) - 1);
    return this.ids.get(type)!;
  }

  private describe(type: Concrete): HostType {
    const shown = showType(type);
    const text = this.texts.has(shown) ? `${shown}#${this.texts.size}` : shown;
    this.texts.add(text);
    const shape = this.shapeOf(type);
    const isDeclared = ["record", "names", "enum", "handle", "extern"].includes(shape.kind);
    if (!isDeclared || type.kind !== "nominal" || isKnown(type.decl, "Option")) return { ...shape, text };
    return { ...shape, text, declared: { name: type.decl.name, doc: type.decl.syntax.doc } };
  }

  private shapeOf(type: Concrete): HostShape {
    const kind = crossingOf(type)!;
    const parts = (): TypeId[] => crossingParts(type).map((part) => this.reserve(part));
    switch (kind) {
      case "scalar":
      case "numbers":
        return { kind, scalar: showType(crossingParts(type)[0] ?? type) as ScalarName };
      case "array":
      case "list":
      case "set":
      case "option":
        return { kind: kind === "list" ? "array" : kind, element: parts()[0] };
      case "map":
      case "result":
        return { kind, parts: parts() as [TypeId, TypeId] };
      case "record":
        return { kind, fields: this.fieldsOf(type, 0) };
      case "names":
      case "enum": {
        const syntax = type.kind === "nominal" ? type.decl.syntax : undefined;
        const variants = casesOf(type).map(({ name }, index) => ({
          name,
          fields: this.fieldsOf(type, index),
          doc: syntax?.kind === "enum" ? syntax.variants[index].doc : undefined,
        }));
        return { kind, variants };
      }
      case "union":
        return { kind, members: parts() };
      case "function": {
        const ids = parts();
        const params = (type as FunctionType).mut.map((isMut, i): HostParam => ({
          type: ids[i],
          mode: isMut ? "mut" : "value",
        }));
        return { kind, signature: { params, result: ids[params.length] } };
      }
      default:
        return { kind };
    }
  }

  private fieldsOf(type: Concrete, variant: number): HostField[] {
    const found = caseOf(type, variant);
    const names = fieldNamesOf(found);
    return found.fields.map((field, index) => ({
      name: names?.[index],
      type: this.reserve(field.type),
      doc: type.kind === "nominal" ? type.decl.variants[variant].fields[index].doc : undefined,
    }));
  }
}
