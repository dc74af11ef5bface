/** The outline of a file, and a search among those of the workspace. Both need only the syntax. */
import {
  SymbolKind,
  type DocumentSymbol,
  type DocumentSymbolParams,
  type SymbolInformation,
  type WorkspaceSymbolParams,
} from "vscode-languageserver";
import type { Span } from "../../frontend/source.ts";
import type * as ast from "../../frontend/syntax/ast.ts";
import { declaration, implHeading, written } from "../doc/signatures.ts";
import type { Session } from "./cursor.ts";
import { rangeOf } from "./positions.ts";

const MOST_RESULTS = 1000;

const KINDS = {
  fn: SymbolKind.Function,
  const: SymbolKind.Constant,
  record: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  alias: SymbolKind.Class,
  "extern-type": SymbolKind.Class,
  trait: SymbolKind.Interface,
};

function outline({ workspace, analyzer }: Session, id: string): DocumentSymbol[] {
  const { file, syntax } = analyzer.parse(workspace, id) ?? {};
  if (!file || !syntax) return [];
  const source = { file, syntax };
  const symbol = (kind: SymbolKind, whole: Span, name: ast.Name, more?: Partial<DocumentSymbol>): DocumentSymbol => ({
    name: name.text,
    kind,
    range: rangeOf(workspace, { id, file }, whole),
    selectionRange: rangeOf(workspace, { id, file }, name),
    ...more,
  });
  const ofFields = (fields: readonly ast.Field[]): DocumentSymbol[] =>
    fields.flatMap((field) =>
      field.name ? symbol(SymbolKind.Field, field, field.name, { detail: written(source, field.type) }) : [],
    );

  function childrenOf(item: ast.Item): DocumentSymbol[] {
    if (item.kind === "record") return ofFields(item.fields);
    if (item.kind === "enum")
      return item.variants.map((each) =>
        symbol(SymbolKind.EnumMember, each, each.name, { children: ofFields(each.fields) }),
      );
    return ("members" in item ? item.members : item.kind === "mod" ? item.items : []).flatMap(ofItem);
  }

  function ofItem(item: ast.Item): DocumentSymbol | [] {
    const children = childrenOf(item);
    switch (item.kind) {
      case "import":
        return [];
      case "invalid-item":
        return item.name && !/^(pub )?import\b/.test(file!.text.slice(item.start, item.end))
          ? symbol(SymbolKind.Object, item, item.name)
          : [];
      case "test":
        return symbol(SymbolKind.Function, item, {
          start: item.start,
          end: item.body.start,
          text: `test ${JSON.stringify(item.title)}`,
        });
      case "mod":
        return symbol(SymbolKind.Module, item, item.name, { children });
      case "impl":
        return symbol(SymbolKind.Namespace, item, { ...item.target, text: implHeading(source, item) }, { children });
      default: {
        const isMethod = item.kind === "fn" && item.params[0]?.name.text === "self";
        const detail = item.kind === "fn" ? declaration(source, item) : undefined;
        return symbol(isMethod ? SymbolKind.Method : KINDS[item.kind], item, item.name, { detail, children });
      }
    }
  }

  return syntax.items.flatMap(ofItem);
}

function flatten(
  uri: string,
  symbols: readonly DocumentSymbol[],
  span: "range" | "selectionRange",
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap((each) => [
    { name: each.name, kind: each.kind, location: { uri, range: each[span] }, containerName },
    ...flatten(uri, each.children ?? [], span, each.name),
  ]);
}

export function documentSymbols(session: Session, { textDocument }: DocumentSymbolParams): DocumentSymbol[] {
  return outline(session, session.workspace.idOf(textDocument.uri));
}

/** For an editor that cannot show a tree. */
export function flatSymbols(session: Session, params: DocumentSymbolParams): SymbolInformation[] {
  return flatten(params.textDocument.uri, documentSymbols(session, params), "range");
}

/** A name matches if it has the query's letters in order, in any case. Those that hold the query whole come first. */
export function workspaceSymbols(session: Session, { query }: WorkspaceSymbolParams): SymbolInformation[] {
  const wanted = query.normalize("NFC").toLowerCase();
  const matches = (name: string): boolean => {
    let at = 0;
    return [...wanted].every((letter) => (at = name.indexOf(letter, at) + 1) > 0);
  };
  const looseness = ({ name }: SymbolInformation): number => Number(!name.toLowerCase().includes(wanted));
  return session.workspace
    .ids()
    .flatMap((id) => flatten(session.workspace.uriOf(id), outline(session, id), "selectionRange"))
    .filter(({ name, kind }) => kind !== SymbolKind.Namespace && matches(name.toLowerCase()))
    .sort((a, b) => looseness(a) - looseness(b))
    .slice(0, MOST_RESULTS);
}
