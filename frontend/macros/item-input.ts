/** Describes an item to a macro, as the `Item` of `std/syntax`. */
import type * as ast from "../syntax/ast.ts";
import type { Input } from "./run.ts";
import { record, type Plain } from "./values.ts";

type Described = Exclude<ast.Item, ast.InvalidItem>;

/** `attribute` is the one that calls the macro, which is left out of the item's tokens. */
export function describeItem(input: Input, item: Described, attribute?: ast.Attribute): Plain {
  const name = "name" in item ? item.name : undefined;
  const body = item.kind === "fn" || item.kind === "test" ? item.body : undefined;
  const omitted = attribute ? [attribute] : [];
  const args = attribute?.args ?? [];
  const field = (each: ast.Field | ast.Param, index: number): Plain =>
    record(
      each.name?.text ?? String(index),
      each.name ? input.tokens(each.name) : input.made(String(index)),
      input.tokens(each.type),
    );
  const fields =
    item.kind === "record"
      ? item.fields.map(field)
      : item.kind === "alias"
        ? [record("0", input.made("0"), input.tokens(item.type))]
        : [];
  return record(
    item.kind === "alias" || item.kind === "extern-type" ? "type" : item.kind,
    name?.text ?? "",
    input.tokens(name),
    input.tokens(item, omitted),
    fields,
    item.kind === "enum"
      ? item.variants.map((variant) => record(variant.name.text, input.tokens(variant.name), variant.fields.map(field)))
      : [],
    "generics" in item
      ? item.generics.map((generic) => record(generic.name.text, input.tokens(generic.name), input.tokens(generic)))
      : [],
    item.kind === "fn" ? item.params.map(field) : [],
    input.tokens(body ? item : undefined, body ? [...omitted, body] : []),
    input.tokens(body),
    args.length > 0 ? input.between(args[0], args[args.length - 1]) : input.tokens(undefined),
  );
}
