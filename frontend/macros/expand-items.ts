/** Item macros and `derives`. They run while modules load, before anything that needs the whole program. */
import { isBuiltInAttribute, reportUnknownAttribute } from "../items/attributes.ts";
import { report, type FunctionDecl, type Module } from "../names/declarations.ts";
import { lookup } from "../names/lookup.ts";
import type * as ast from "../syntax/ast.ts";
import { samePlace } from "./documents.ts";
import { noteFailure } from "./failures.ts";
import { describeItem } from "./item-input.ts";
import { deriverOf, isMacro, lookupPath, macroKind } from "./kinds.ts";
import { reparseItems, reparseMembers } from "./reparse.ts";
import { runMacro } from "./run.ts";

type Valid = Exclude<ast.Item, ast.InvalidItem>;

function macroAttribute(module: Module, item: ast.Item): ast.Attribute | undefined {
  return item.kind === "invalid-item"
    ? undefined
    : item.attributes.find(({ name }) => !isBuiltInAttribute(module, name.text));
}

/** Such an item is declared only once a macro has had its say. */
export function awaitsMacro(module: Module, item: ast.Item): boolean {
  return (
    macroAttribute(module, item) !== undefined ||
    ("members" in item && item.members.some((member) => macroAttribute(module, member)))
  );
}

export function mayDerive(item: ast.Item): boolean {
  return "derives" in item && item.derives.length > 0;
}

function withoutAttribute<Item extends Valid>(item: Item, attribute: ast.Attribute): Item {
  return samePlace({ ...item, attributes: item.attributes.filter((each) => each !== attribute) }, item);
}

function itemMacro(module: Module, { name }: ast.Attribute): FunctionDecl | undefined {
  const found = lookup(module, name);
  const kind = isMacro(found) ? macroKind(found) : undefined;
  if (!found) reportUnknownAttribute(module, name);
  else if (found.kind !== "invalid" && !isMacro(found))
    report(module, "macro", name, `\`${name.text}\` is not a macro, so it is no attribute`);
  else if (kind === "token")
    report(module, "macro", name, `\`${name.text}\` takes tokens, not an item`, { hint: `write \`@${name.text}(…)\`` });
  else if (kind === "derives")
    report(module, "macro", name, `\`${name.text}\` derives a trait`, { hint: "name the trait after `derives`" });
  return isMacro(found) && kind === "item" ? found : undefined;
}

/** After an error, the item stays as it was written, so that its uses raise no more. */
function applyAttribute<Item extends ast.Item>(
  module: Module,
  item: Item & Valid,
  attribute: ast.Attribute,
  reparse: typeof reparseItems,
): readonly Item[] {
  const macro = itemMacro(module, attribute);
  const expansion = macro && runMacro(module, macro, attribute, (input) => describeItem(input, item, attribute));
  const items =
    macro && expansion && (reparse({ module, macro, node: item }, expansion) as readonly Item[] | undefined);
  const keepDoc = (each: Item): Item =>
    "name" in each && "name" in item && each.name?.text === item.name?.text && item.doc
      ? samePlace({ ...each, doc: item.doc }, each)
      : each;
  if (!items) noteFailure(item);
  return items?.map(keepDoc) ?? [withoutAttribute(item, attribute)];
}

function expandMember(module: Module, member: ast.Member): readonly ast.Member[] {
  const attribute = macroAttribute(module, member);
  if (!attribute || member.kind === "invalid-item") return [member];
  return applyAttribute<ast.Member>(module, member, attribute, reparseMembers).flatMap((each) =>
    expandMember(module, each),
  );
}

/** What replaces an item that `awaitsMacro`; it may await others. */
export function expandItem(module: Module, item: ast.Item): readonly ast.Item[] {
  const attribute = macroAttribute(module, item);
  if (attribute && item.kind !== "invalid-item") return applyAttribute<ast.Item>(module, item, attribute, reparseItems);
  return "members" in item
    ? [samePlace({ ...item, members: item.members.flatMap((member) => expandMember(module, member)) }, item)]
    : [item];
}

/** What the macros of a type's `derives` add. A trait without one is left to the checker. */
export function derivedItems(module: Module, item: ast.Item): ast.Item[] {
  if (!("derives" in item)) return [];
  return item.derives.flatMap((derived) => {
    const trait = lookupPath(module, derived.path);
    const macro = trait?.kind === "trait" ? deriverOf(trait) : undefined;
    const expansion =
      macro && macroKind(macro) && runMacro(module, macro, derived, (input) => describeItem(input, item));
    const items = expansion && reparseItems({ module, macro, node: item, after: true }, expansion);
    if (!items && (macro || trait?.kind !== "trait")) noteFailure(item);
    return items || [];
  });
}
