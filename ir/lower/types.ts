/** From the checker's types to the IR's. */
import type { Nominal, Substitution, Type as SourceType } from "../../frontend/types/type.ts";
import { byComponent } from "../../frontend/components.ts";
import { LimitReached } from "../../frontend/limits.ts";
import { attributeText, type TypeDecl } from "../../frontend/names/declarations.ts";
import { shapeKey } from "../../frontend/types/identity.ts";
import { showType } from "../../frontend/types/show.ts";
import { casesOf, constructorSignature } from "../../frontend/types/signatures.ts";
import { DEEPEST_TYPE, LARGEST_TYPE, MOST_TYPES, TypeTooLarge } from "../../frontend/types/size.ts";
import { contains, isNever, isUnit, partsOf, resolve, tupleOf, UNIT, withParts } from "../../frontend/types/type.ts";
import { HOST_VALUE } from "../boundary.ts";
import { SCALARS, TypeTable, VECTORS, type ArrayType, type DataType, type Type } from "../types.ts";

/** A type without parameters or variables, of which there is one object for each, so `===` compares them. */
export type Concrete = SourceType & { readonly concrete: true };

interface Facts {
  readonly id: number;
  readonly depth: number;
  readonly size: number;
}

function mentionedBy({ variants }: TypeDecl): Set<TypeDecl> {
  const mentioned = new Set<TypeDecl>();
  for (const { type } of variants.flatMap((variant) => constructorSignature(variant).params))
    contains(type, (part) => "decl" in part && !mentioned.add(part.decl));
  return mentioned;
}

const isRecursive = byComponent<TypeDecl, boolean>(
  mentionedBy,
  ([decl, another]) => another !== undefined || mentionedBy(decl).has(decl),
);

export class ConcreteTypes {
  private readonly byKey = new Map<string, Concrete>();
  private readonly facts = new Map<SourceType, Facts>();

  of(unresolved: SourceType, replacements?: Substitution): Concrete {
    const type = resolve(unresolved);
    if (this.facts.has(type)) return type as Concrete;
    if (type.kind === "param" || type.kind === "variable") {
      // A variable that nothing decided has no values, so any type will do for it.
      return this.of((type.kind === "param" && replacements?.get(type)) || UNIT);
    }
    const parts = partsOf(type).map((part) => this.of(part, replacements));
    const rebuilt = withParts(type, parts);
    if (type.kind === "applied") return this.of(rebuilt);
    const inner = parts.map((part) => this.factsOf(part));
    const key = `${shapeKey(type)}<${inner.map(({ id }) => id).join()}`;
    const known = this.byKey.get(key);
    if (known) return known;
    const depth = 1 + inner.reduce((most, part) => Math.max(most, part.depth), 0);
    const size = 1 + inner.reduce((sum, part) => sum + part.size, 0);
    if (depth > DEEPEST_TYPE || size > LARGEST_TYPE) throw new TypeTooLarge(rebuilt);
    if (this.facts.size >= MOST_TYPES)
      throw new LimitReached(`this program specialises to more than ${MOST_TYPES} types`);
    this.facts.set(rebuilt, { id: this.facts.size, depth, size });
    this.byKey.set(key, rebuilt as Concrete);
    return rebuilt as Concrete;
  }

  keyOf(types: readonly Concrete[]): string {
    return types.map((type) => this.factsOf(type).id).join();
  }

  private factsOf(type: Concrete): Facts {
    return this.facts.get(type) as Facts;
  }
}

export class TypeLowering {
  readonly table = new TypeTable();
  /** The types that the program points at weakly. */
  readonly weakContents = new Set<Concrete>();
  readonly lowered = new Map<Concrete, Type>();

  constructor(readonly concrete: ConcreteTypes) {}

  lower(type: Concrete): Type {
    const known = this.lowered.get(type) ?? this.build(type);
    this.lowered.set(type, known);
    return known;
  }

  /** A function's results: its value, unless that is `()` or `never`, then its `mut` parameters. */
  results(result: Concrete, changed: readonly Concrete[]): Type[] {
    return [...(hasValue(result) ? [result] : []), ...changed].map((type) => this.lower(type));
  }

  /** Of every `extern type`, and of what holds one of the host's functions. */
  hostValue(): ArrayType {
    const { table } = this;
    if (!table.dataTypes.has(HOST_VALUE)) table.data(HOST_VALUE).variants.push({ name: HOST_VALUE, fields: [] });
    return table.array(table.dataTypes.get(HOST_VALUE)!);
  }

  private part(type: SourceType): Type {
    return this.lower(this.concrete.of(type));
  }

  private build(type: Concrete): Type {
    switch (type.kind) {
      case "primitive":
        if (type.name === "never") return this.table.data("never");
        return type.name === "str" ? this.table.array(SCALARS.u8) : SCALARS[type.name === "char" ? "u32" : type.name];
      case "function": {
        const params = type.params.map((param) => this.concrete.of(param));
        const results = this.results(
          this.concrete.of(type.result),
          params.filter((_, index) => type.mut[index]),
        );
        return this.table.closure(
          params.map((param) => this.lower(param)),
          results,
        );
      }
      case "tuple":
        return type.names ? this.part(tupleOf(type.elements)) : this.data(type, false);
      case "nominal":
        if (type.decl.syntax.kind === "extern-type") return this.hostValue();
        return this.builtin(type) ?? this.data(type, isRecursive(type.decl));
      default:
        // A `dyn` gains a variant for each type that converts to it, and any of those may hold it.
        return this.data(type, type.kind === "dyn");
    }
  }

  private builtin({ decl: { builtin, syntax }, args: [content] }: Nominal): Type | undefined {
    if (builtin === "vector") return VECTORS.find(({ name }) => name === attributeText(syntax, "builtin"));
    if (builtin === "weak") this.weakContents.add(this.concrete.of(content));
    return (
      builtin &&
      (builtin === "array" ? this.table.array(this.part(content)) : this.table.ref(builtin, this.part(content)))
    );
  }

  private data(type: Concrete, recursive: boolean): DataType {
    const data = this.table.data(showType(type), recursive);
    this.lowered.set(type, data);
    for (const { name, fields } of casesOf(type)) {
      data.variants.push({
        name: name || (type.kind === "union" ? showType(fields[0].type) : "tuple"),
        fields: fields.map((field) => this.part(field.type)),
      });
    }
    return data;
  }
}

export function hasValue(type: SourceType): boolean {
  return !isUnit(type) && !isNever(type);
}
