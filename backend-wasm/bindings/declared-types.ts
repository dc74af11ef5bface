/** The TypeScript for each type. What Sorrel accepts (`in`) is wider than what it gives (`out`). */
import { copiedParts, isPositional, type Boundary, type HostField, type HostParam } from "../../ir/boundary.ts";
import type { HostSignature, HostType, HostVariant, TypeId } from "../../ir/boundary.ts";
import { append, reachable } from "../../ir/graph.ts";
import { block, docComment, Identifiers, indent, propertyKey, quote, typeWord } from "./text.ts";
import { alternativesOf, hasOneArray, mayBeLeftOut } from "./unions.ts";
import { SCALAR_FORMS } from "./values.ts";

export type Way = "in" | "out";

/** The names that the declarations themselves export. */
const OWN_NAMES = ["SorrelPanic", "SorrelFunction", "Imports", "LoadOptions", "Instance"];

export class DeclaredTypes {
  hasSorrelFunctions = false;
  private readonly identifiers = new Identifiers(OWN_NAMES);
  private readonly names = new Map<TypeId, string>();
  private readonly inputNames = new Map<TypeId, string>();
  private readonly widerIn: ReadonlySet<TypeId>;

  constructor(private readonly boundary: Boundary) {
    const holders = new Map<TypeId, TypeId[]>();
    for (const [id, type] of boundary.types.entries()) {
      if (type.declared) this.names.set(id, this.identifiers.claim(typeWord(type.text)));
      for (const part of copiedParts(type)) append(holders, part, id);
    }
    const wider = boundary.types.flatMap((type, id) => (isWiderIn(type) ? id : []));
    this.widerIn = reachable(wider, (id) => holders.get(id) ?? []);
  }

  /** One of the platform's types, which one of the user's may hide. */
  global(name: string): string {
    return this.identifiers.has(name) ? `globalThis.${name}` : name;
  }

  of(id: TypeId, way: Way): string {
    const name = this.names.get(id);
    if (name === undefined) return this.spelledOut(id, way);
    if (way === "out" || !this.widerIn.has(id)) return name;
    if (!this.inputNames.has(id)) this.inputNames.set(id, this.identifiers.claim(`${name}Input`));
    return this.inputNames.get(id)!;
  }

  /** `way` is that in which the arguments go; the result comes back. */
  signature({ params, result }: HostSignature, way: Way, arrow: ": " | " => "): string {
    const identifiers = new Identifiers();
    const list = params.map((param, index) => {
      const name = identifiers.claim(param.name ?? `arg${index + 1}`);
      return `${param.mode === "rest" ? "..." : ""}${name}: ${this.parameter(param, way)}`;
    });
    const isVoid = this.boundary.types[result].kind === "unit";
    return `(${list.join(", ")})${arrow}${isVoid ? "void" : this.of(result, way === "in" ? "out" : "in")}`;
  }

  /** Those of records, enums and extern types. It comes last, since a type has an input form only if that is used. */
  definitions(): string[] {
    const shown = [...this.names].filter(([id]) => this.boundary.types[id].kind !== "handle");
    const definitions = shown.map(([id, name]) =>
      this.definition(id, name, "out", this.boundary.types[id].declared!.doc),
    );
    for (const [id, name] of this.inputNames) {
      definitions.push(this.definition(id, name, "in", `What is accepted as a {@link ${this.names.get(id)}}.`));
    }
    return definitions;
  }

  private definition(id: TypeId, name: string, way: Way, doc: string | undefined): string {
    const type = this.boundary.types[id];
    const start = `${docComment(doc)}export`;
    if (type.kind === "record" && type.fields.length > 0 && !isPositional(type.fields))
      return `${start} interface ${name} ${block(this.members(type.fields, way).map((each) => `${each};`))}`;
    if (!("variants" in type) || type.variants.length === 0)
      return `${start} type ${name} = ${this.spelledOut(id, way)};`;
    const lines = type.variants.map((each) => `${docComment(each.doc)}| ${this.variant(type, each, way)}`);
    return `${start} type ${name} =\n${indent(lines.join("\n"))};`;
  }

  private parameter({ type: id, mode }: HostParam, way: Way): string {
    const type = this.boundary.types[id];
    if (mode === "value" || type.kind === "handle") return this.of(id, way);
    if (type.kind === "array") return `${grouped(this.of(type.element, way))}[]`;
    const plain = `${type.kind === "numbers" && SCALAR_FORMS[type.scalar].typeOf}[]`;
    return mode === "rest" ? plain : this.of(id, way).replace("readonly ", "");
  }

  private spelledOut(id: TypeId, way: Way, takesPlainArray = true): string {
    const type = this.boundary.types[id];
    const readonly = way === "in" ? "readonly " : "";
    const collection = (name: string): string =>
      `${this.global(way === "in" ? `Readonly${name}` : name)}<${copiedParts(type)
        .map((part) => this.of(part, way))
        .join(", ")}>`;
    switch (type.kind) {
      case "scalar":
        return SCALAR_FORMS[type.scalar].typeOf;
      case "char":
      case "string":
        return "string";
      case "unit":
        return "undefined";
      case "never":
      case "handle":
        return "never";
      case "extern":
        return "any";
      case "numbers": {
        const { array, typeOf } = SCALAR_FORMS[type.scalar];
        const typed = (way === "in" && type.scalar === "u8" ? [array, "Uint8ClampedArray"] : [array]).map((name) =>
          this.global(name),
        );
        return [...typed, ...(way === "in" && takesPlainArray ? [`readonly ${typeOf}[]`] : [])].join(" | ");
      }
      case "array":
        return `${readonly}${grouped(this.of(type.element, way))}[]`;
      case "set":
        return collection("Set");
      case "map":
        return collection("Map");
      case "result": {
        const [value, error] = ["value", "error"].map((name, i) => this.members([{ name, type: type.parts[i] }], way));
        return `{ ok: true; ${value} } | { ok: false; ${error} }`;
      }
      case "record":
        if (isPositional(type.fields)) return this.tuple(type.fields, way);
        return type.fields.length === 0 ? "{ [key: string]: never }" : objectType(this.members(type.fields, way));
      case "names":
      case "enum":
        return type.variants.map((variant) => this.variant(type, variant, way)).join(" | ") || "never";
      case "option":
      case "union":
        return this.alternatives(id, way);
      case "function":
        if (way === "in") return this.signature(type.signature, "out", " => ");
        this.hasSorrelFunctions = true;
        return `SorrelFunction<${this.signature(type.signature, "in", " => ")}>`;
    }
  }

  private alternatives(whole: TypeId, way: Way): string {
    const all = alternativesOf(this.boundary, whole);
    const written = all.map((id) => {
      const { kind } = this.boundary.types[id];
      if (kind === "option") return way === "in" ? "undefined | null" : "undefined";
      if (kind === "numbers") return this.spelledOut(id, way, hasOneArray(this.boundary, all));
      return kind === "function" && way === "in" ? `(${this.of(id, way)})` : this.of(id, way);
    });
    return written.join(" | ");
  }

  private variant({ kind }: HostType, { name, fields }: HostVariant, way: Way): string {
    if (kind === "names") return quote(name);
    const rest = isPositional(fields) ? [`values: ${this.tuple(fields, way)}`] : this.members(fields, way);
    return objectType([`tag: ${quote(name)}`, ...rest]);
  }

  private tuple(fields: readonly HostField[], way: Way): string {
    return `${way === "in" ? "readonly " : ""}[${fields.map(({ type }) => this.of(type, way)).join(", ")}]`;
  }

  private members(fields: readonly HostField[], way: Way): string[] {
    return fields.map(({ name = "", type, doc }) => {
      const optional = way === "in" && mayBeLeftOut(this.boundary, type) ? "?" : "";
      return `${docComment(doc)}${propertyKey(name)}${optional}: ${this.of(type, way)}`;
    });
  }
}

/** Leaving aside the types inside it. */
function isWiderIn(type: HostType): boolean {
  if (type.kind === "record") return isPositional(type.fields);
  if (type.kind === "enum") return type.variants.some(({ fields }) => isPositional(fields));
  return ["numbers", "array", "set", "map", "option", "unit", "function"].includes(type.kind);
}

function objectType(members: readonly string[]): string {
  const isLong = members.some((each) => each.includes("\n"));
  return isLong ? block(members.map((each) => `${each};`)) : `{ ${members.join("; ")} }`;
}

/** Fit to stand before `[]`. */
function grouped(type: string): string {
  return /^readonly | \| | => /.test(type) ? `(${type})` : type;
}
