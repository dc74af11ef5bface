/** Builds items from the parse tree. */
import type { Span } from "../source.ts";
import type { Attribute, ConstItem, Expr, Field, FunctionItem, ImplItem, ImportClause } from "./ast.ts";
import type { Item, Member, ModItem, Param, TestItem, TraitItem, Variant, Visibility } from "./ast.ts";
import { buildName, find, get, has, last, optionalName, report, textOf, unexpected, type Context } from "./context.ts";
import { docBefore } from "./docs.ts";
import { buildExpr } from "./expressions.ts";
import { stringValue } from "./literals.ts";
import type { ParseNode } from "./machine.ts";
import { isDeclarable } from "./operators.ts";
import { withOwnPlaceholders } from "./sections.ts";
import { buildBlock } from "./statements.ts";
import { buildGenerics, buildNamedType, buildNamedTypes, buildType, optionalType } from "./types.ts";

interface Header extends Span {
  readonly doc?: string;
  readonly attributes: readonly Attribute[];
  readonly visibility: Visibility;
}

/** The items that have a heading and then a `{`. */
export type HeadedItem = FunctionItem | TraitItem | ImplItem | ModItem | TestItem;

/** `node` is an `Item` or a `Member`. */
export function buildItem(context: Context, node: ParseNode): Item {
  const header = buildHeader(context, node);
  const declaration = last(node);
  const { children } = declaration;
  switch (declaration.rule) {
    case "Function":
      return buildFunction(context, header, declaration);
    case "Const":
      return buildConst(context, header, declaration);
    case "Trait":
      return buildTrait(context, header, children[0], buildMembers(context, declaration));
    case "Impl":
      return buildImpl(context, header, children[0], buildMembers(context, declaration));
    case "Mod":
      return buildMod(context, header, children[0], buildContents(context, declaration));
    case "Test":
      return buildTest(context, header, children[0], buildBody(context, children[1]));
    case "ExternType":
      return { kind: "extern-type", ...header, name: buildName(context, children[0]) };
    case "Import": {
      const from = { start: children[1].start, end: children[1].end, path: stringValue(context, children[1]) };
      return { kind: "import", ...header, clause: buildImportClause(context, children[0]), from };
    }
    default:
      return buildTypeItem(context, header, declaration);
  }
}

export function buildLocalFunction(context: Context, node: ParseNode): FunctionItem {
  return buildFunction(context, buildHeader(context, node), last(node));
}

/** What can be kept of an item whose `Heading` alone has matched: no members, and an `invalid` body. */
export function buildHeading(context: Context, node: ParseNode, end: number): HeadedItem {
  const header = { ...buildHeader(context, node), end };
  const head = last(node);
  const body: Expr = { kind: "invalid", start: node.end - 1, end };
  switch (head.rule) {
    case "Signature":
      return buildSignature(context, header, head, body);
    case "TraitHead":
      return buildTrait(context, header, head, []);
    case "ImplHead":
      return buildImpl(context, header, head, []);
    case "ModHead":
      return buildMod(context, header, head, []);
    default:
      return buildTest(context, header, head, body);
  }
}

export function isMember(item: Item): item is Member {
  return item.kind === "fn" || item.kind === "const" || item.kind === "invalid-item";
}

function buildHeader(context: Context, node: ParseNode): Header {
  const attributes = find(node, "Attributes")?.children ?? [];
  const visibility = find(node, "visibility");
  const declaration = last(node);
  const docs = [...attributes, visibility ?? declaration].map(({ start }) => docBefore(context, start));
  return {
    start: node.start,
    // The node of a function without a body may take in the spaces after it.
    end: (declaration.rule === "Function" ? last(declaration) : declaration).end,
    doc: docs.filter((doc) => doc !== undefined).join("\n") || undefined,
    attributes: attributes.map((attribute) => buildAttribute(context, attribute)),
    visibility: !visibility ? "private" : textOf(context, visibility) === "pub" ? "pub" : "export",
  };
}

function buildAttribute(context: Context, { start, end, children: [inner] }: ParseNode): Attribute {
  const [name, ...args] = inner.rule === "name" ? [inner] : inner.children;
  return { start, end, name: buildName(context, name), args: args.map((arg) => buildValue(context, arg)) };
}

function buildBody(context: Context, block: ParseNode): Expr {
  return withOwnPlaceholders(context, () => buildBlock(context, block));
}

function buildValue(context: Context, expr: ParseNode): Expr {
  return withOwnPlaceholders(context, () => buildExpr(context, expr));
}

function buildDefault(context: Context, owner: ParseNode): Expr | undefined {
  const initializer = find(owner, "Initializer");
  return initializer && buildValue(context, initializer.children[0]);
}

// Functions and constants

function buildFunction(context: Context, header: Header, { children: [signature, block] }: ParseNode): FunctionItem {
  return buildSignature(context, header, signature, block && buildBody(context, block));
}

function buildSignature(context: Context, header: Header, node: ParseNode, body: Expr | undefined): FunctionItem {
  const [head] = node.children;
  const form =
    head.rule === "InfixName" ? "infix" : has(head, "extern") ? "extern" : has(head, "macro") ? "macro" : "plain";
  const name = buildName(context, last(head));
  if (form === "infix" && !isDeclarable(name.text)) {
    const hint = "an operator cannot end in `=`, or be `<-`, `->`, `=>` or `:`; its `op=` form comes with it";
    report(context, name, `\`${name.text}\` cannot be an operator`, hint);
  }
  return {
    kind: "fn",
    ...header,
    form,
    name,
    generics: buildGenerics(context, node),
    params: get(node, "Params").children.map((param) => buildParam(context, param)),
    result: optionalType(context, find(node, "Result")),
    body,
  };
}

function buildParam(context: Context, node: ParseNode): Param {
  const mode = has(node, "mut") ? "mut" : has(node, "lazyParam") ? "lazy" : has(node, "ellipsis") ? "rest" : "value";
  return {
    start: node.start,
    end: node.end,
    name: buildName(context, node.children[mode === "value" ? 0 : 1]),
    mode,
    type: optionalType(context, find(node, "Annotation")),
    default: buildDefault(context, node),
  };
}

function buildConst(context: Context, header: Header, node: ParseNode): ConstItem {
  const name = buildName(context, node.children[0]);
  const type = optionalType(context, find(node, "Annotation"));
  return { kind: "const", ...header, name, type, value: buildValue(context, last(node).children[0]) };
}

// Types

function buildTypeItem(context: Context, header: Header, node: ParseNode): Item {
  const opaque = has(node, "opaque");
  const name = buildName(context, get(node, "name"));
  const generics = buildGenerics(context, node);
  const derives = buildNamedTypes(context, find(node, "Derives"));
  switch (node.rule) {
    case "Record":
      return { kind: "record", ...header, opaque, name, generics, derives, fields: buildFields(context, node) };
    case "Enum": {
      const variants = last(node).children.map((child) => buildVariant(context, child));
      return { kind: "enum", ...header, opaque, name, generics, derives, variants };
    }
    case "Alias":
      return { kind: "alias", ...header, opaque, name, generics, derives, type: buildType(context, get(node, "Type")) };
    default:
      return unexpected(node);
  }
}

function buildVariant(context: Context, node: ParseNode): Variant {
  const { start, end, children } = node;
  const name = buildName(context, children[0]);
  return { start, end, doc: docBefore(context, start), name, fields: buildFields(context, node) };
}

function buildFields(context: Context, owner: ParseNode): Field[] {
  return (find(owner, "Fields")?.children ?? []).map((field) => ({
    start: field.start,
    end: field.end,
    doc: docBefore(context, field.start),
    name: optionalName(context, find(field, "FieldName")?.children[0]),
    inline: has(field, "inline"),
    type: buildType(context, get(field, "Type")),
    default: buildDefault(context, field),
  }));
}

// Traits, impls and modules

function buildContents(context: Context, container: ParseNode): Item[] {
  return container.children.slice(1).map((child) => buildItem(context, child));
}

function buildMembers(context: Context, container: ParseNode): Member[] {
  return buildContents(context, container).filter(isMember);
}

function buildTrait(context: Context, header: Header, head: ParseNode, members: readonly Member[]): TraitItem {
  return {
    kind: "trait",
    ...header,
    name: buildName(context, head.children[0]),
    generics: buildGenerics(context, head),
    selfArity: find(head, "SelfKind")?.children[0].children.length ?? 0,
    supertraits: buildNamedTypes(context, find(head, "Bounds")),
    members,
  };
}

function buildImpl(context: Context, header: Header, head: ParseNode, members: readonly Member[]): ImplItem {
  const trait = find(head, "ImplTrait");
  return {
    kind: "impl",
    ...header,
    generics: buildGenerics(context, head),
    trait: trait && buildNamedType(context, trait.children[0]),
    target: buildType(context, last(head)),
    members,
  };
}

function buildMod(context: Context, header: Header, head: ParseNode, items: readonly Item[]): ModItem {
  return { kind: "mod", ...header, name: buildName(context, head.children[0]), items };
}

function buildTest(context: Context, header: Header, head: ParseNode, body: Expr): TestItem {
  return { kind: "test", ...header, title: stringValue(context, head.children[0]), body };
}

function buildImportClause(context: Context, { rule, children }: ParseNode): ImportClause {
  if (rule === "ImportAll") {
    return children.length > 0 ? { kind: "namespace", name: buildName(context, children[0]) } : { kind: "all" };
  }
  const names = children.map(({ children: [name, alias] }) => ({
    name: buildName(context, name),
    alias: optionalName(context, alias),
  }));
  return { kind: "names", names };
}
