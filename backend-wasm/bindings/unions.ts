/** How JavaScript tells a union's members apart. The checker has made sure that it can. */
import { isPositional, type Boundary, type HostField, type HostType, type TypeId } from "../../ir/boundary.ts";
import type { Script } from "./script.ts";
import { quote } from "./text.ts";
import { SCALAR_FORMS, variantNames } from "./values.ts";

/** The types that a value may be of, with unions and options opened. An option also stands for its own `None`. */
export function alternativesOf(boundary: Boundary, id: TypeId): TypeId[] {
  const type = boundary.types[id];
  if (type.kind === "option") return [...alternativesOf(boundary, type.element), id];
  return type.kind === "union" ? type.members.flatMap((each) => alternativesOf(boundary, each)) : [id];
}

/** Whether a plain array can only be meant for one of the alternatives, so that an array of numbers may take it. */
export function hasOneArray({ types }: Boundary, alternatives: readonly TypeId[]): boolean {
  const isArray = (type: HostType): boolean =>
    type.kind === "numbers" || type.kind === "array" || (type.kind === "record" && isPositional(type.fields));
  return alternatives.filter((id) => isArray(types[id])).length === 1;
}

function namedFields(type: HostType): readonly HostField[] | undefined {
  return type.kind === "record" && !isPositional(type.fields) ? type.fields : undefined;
}

/** Tests of `value`, to be tried in order, each with the index of the member that it finds. */
export function unionTests(script: Script, union: TypeId): { test: string; index: number }[] {
  const { boundary } = script;
  const type = script.typeAt(union);
  const members = type.kind === "union" ? type.members : [];
  const all = members.flatMap((each, index) => alternativesOf(boundary, each).map((id) => ({ id, index })));
  const takesPlain = hasOneArray(boundary, alternativesOf(boundary, union));
  const others = all.filter(({ id }) => !namedFields(script.typeAt(id)));
  // Larger records first, so that each has a field that any later one lacks.
  const records = all
    .flatMap(({ id, index }) =>
      namedFields(script.typeAt(id)) ? { fields: namedFields(script.typeAt(id))!, index } : [],
    )
    .sort((a, b) => b.fields.length - a.fields.length);
  return [
    ...others.map(({ id, index }) => ({ test: testFor(script, id, takesPlain), index })),
    ...records.map(({ fields, index }, position) => {
      const telling = records.slice(position + 1).map((later) => tellingField(script, fields, later.fields));
      const has = (name: string): string =>
        name in Object.prototype ? `Object.hasOwn(value, ${quote(name)})` : `${quote(name)} in value`;
      return {
        test: ['typeof value === "object" && value !== null', ...new Set(telling.map(has))].join(" && "),
        index,
      };
    }),
  ];
}

/** It prefers a field that cannot be left out. */
function tellingField(script: Script, own: readonly HostField[], other: readonly HostField[]): string {
  const distinct = own.filter(({ name }) => !other.some((field) => field.name === name));
  return (distinct.find(({ type }) => !mayBeLeftOut(script.boundary, type)) ?? distinct[0]).name!;
}

/** Whether `undefined` is a value of the type, so that an object need not have a field of it. */
export function mayBeLeftOut(boundary: Boundary, id: TypeId): boolean {
  return alternativesOf(boundary, id).some((each) => ["option", "unit"].includes(boundary.types[each].kind));
}

function testFor(script: Script, id: TypeId, takesPlain: boolean): string {
  const { helpers } = script;
  const type = script.typeAt(id);
  const isBuiltIn = (name: string): string => helpers.call("isBuiltIn", "value", quote(name));
  switch (type.kind) {
    case "scalar":
      return `typeof value === "${SCALAR_FORMS[type.scalar].typeOf}"`;
    case "char":
    case "string":
      return 'typeof value === "string"';
    case "function":
      return 'typeof value === "function"';
    case "unit":
      return "value === undefined";
    case "option":
      return "value === undefined || value === null";
    case "numbers":
      return isBuiltIn(SCALAR_FORMS[type.scalar].array) + (takesPlain ? " || Array.isArray(value)" : "");
    case "array":
      return "Array.isArray(value)";
    case "record":
      return `Array.isArray(value) && value.length === ${type.fields.length}`;
    case "set":
      return isBuiltIn("Set");
    case "map":
      return isBuiltIn("Map");
    case "result":
      return 'typeof value?.ok === "boolean"';
    case "names":
      return `${variantNames(script, id)}.includes(value)`;
    case "enum":
      return `${variantNames(script, id)}.includes(value?.tag)`;
    case "handle":
      return `${helpers.use("cells")}.get(value)?.type === ${quote(type.text)}`;
    case "extern":
      return "true";
    case "never":
    case "union":
      return "false";
  }
}
