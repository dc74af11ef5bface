/**
 * No rule here says what would clash. The edits are tried on a draft, which is checked: every name must still mean what
 * it meant, and there must be no new error.
 */
import type { Range, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { library } from "../../driver/library.ts";
import { severityOf, type Diagnostic } from "../../frontend/diagnostic.ts";
import { lineAt, type SourceFile, type Span } from "../../frontend/source.ts";
import type * as ast from "../../frontend/syntax/ast.ts";
import { matchEnd } from "../../frontend/syntax/match.ts";
import { caseOf } from "../../frontend/types/signatures.ts";
import { resolve } from "../../frontend/types/type.ts";
import type { Analysis, CheckedFile, Focus } from "./analyzer.ts";
import { cursorAt, Refusal, type Session } from "./cursor.ts";
import { declarationOf, isLocal, originOf, type Origin } from "./identity.ts";
import { nodesOf } from "./mend-tree.ts";
import { occurrencesLike, reachOf } from "./navigation.ts";
import { isWord, isWritten, type Occurrence } from "./occurrences.ts";
import { rangeOf, touches } from "./positions.ts";
import { isInstalled } from "./workspace.ts";

/** A file as it is, and the names in it that are to change. */
interface Change {
  readonly id: string;
  readonly file: SourceFile;
  readonly names: readonly Span[];
  readonly meanings: readonly { readonly name: ast.Name; readonly origin?: Origin }[];
  readonly errors: readonly Diagnostic[];
}

function place(file: SourceFile, offset: number): string {
  return `line ${lineAt(file, offset)} of ${file.path}`;
}

/** An import's alias is a name of its own, which may be renamed whoever owns the thing. */
function isAlias(occurrence: Occurrence): boolean {
  return originOf(occurrence)?.text !== occurrence.name.text;
}

/** The imports of a file that introduce the name with `as`. */
function aliasesIn({ module: { world, file } }: CheckedFile, text: string): ast.ImportItem[] {
  const introduces = ({ clause }: ast.ImportItem): boolean =>
    clause.kind === "names"
      ? clause.names.some(({ alias }) => alias?.text === text)
      : clause.kind === "namespace" && clause.name.text === text;
  return world.modules.flatMap((module) =>
    module.file === file ? module.imports.map(({ syntax }) => syntax).filter(introduces) : [],
  );
}

function keepsAlias(file: CheckedFile, text: string): boolean {
  const imports = aliasesIn(file, text);
  return imports.length > 0 && imports.every(({ visibility }) => visibility === "private");
}

function targetAt(session: Session, at: TextDocumentPositionParams): { file: CheckedFile; target: Occurrence } {
  const { file, occurrence: target } = cursorAt(session, at, "nearby") ?? {};
  if (!file || !target) throw new Refusal("There is no name here that can be renamed.");
  const { text } = target.name;
  const refuse = (why: string): never => {
    throw new Refusal(`\`${text}\` cannot be renamed, because ${why}.`);
  };
  const origin = originOf(target);
  if (target.referent.kind === "field" && !origin && isWord(text))
    refuse("a tuple's fields have no declaration; use a record");
  if (!origin || !isWord(text) || text === "self" || text === "Self") return refuse("it is part of the language");
  const home = isAlias(target) ? file.id : origin.file;
  if (library.has(home)) refuse("it belongs to the standard library");
  if (isInstalled(home)) refuse("it belongs to an installed package");
  const declared = declarationOf(target.user, target.referent);
  if (!isAlias(target) && declared && !isWritten(declared.module.file, declared.name)) refuse("a macro declares it");
  return { file, target };
}

export function prepareRename(session: Session, at: TextDocumentPositionParams): { range: Range; placeholder: string } {
  const { file, target } = targetAt(session, at);
  return { range: rangeOf(session.workspace, file, target.name), placeholder: target.name.text };
}

function requireValid({ referent }: Occurrence, name: string): void {
  const matches = (rule: "word" | "reserved"): boolean =>
    matchEnd(rule, { text: name, comments: new Map() }, 0) === name.length;
  if (!isWord(name) || !matches("word"))
    throw new Refusal(`\`${name}\` is not a name: use letters, digits and \`_\`, and do not start with a digit.`);
  if (matches("reserved") || name === "Self") throw new Refusal(`\`${name}\` is a reserved word.`);
  const isUpper = /^[\p{Lu}\p{Lt}]/u.test(name);
  if (!isUpper && ["type", "alias", "trait", "variant", "const"].includes(referent.kind))
    throw new Refusal("The name of a type, trait, variant or constant must start in upper case.");
  if (isUpper && referent.kind === "variable" && !referent.local.routine.params.includes(referent.local))
    throw new Refusal("The name of a variable must not start in upper case, or patterns would take it for a constant.");
}

/** Where the checker could not say what a word means, it might be the one that is being renamed. */
function requireVisible(checked: CheckedFile, target: Occurrence, uses: readonly Occurrence[]): void {
  const { file, syntax, broken, occurrences } = checked;
  const { text } = target.name;
  const isNear = (span: Span): boolean => !isLocal(target) || uses.some(({ name }) => touches(span, name.start));
  const hiddenIn = (spans: readonly Span[]): number | undefined =>
    spans
      .flatMap(({ start, end }) =>
        [...file.text.slice(start, end).matchAll(/[\p{L}\p{M}\p{Nd}_]+/gu)].flatMap((word) =>
          word[0].normalize("NFC") === text ? start + word.index : [],
        ),
      )
      .find(
        (at) => !occurrences.has(at) && !syntax?.comments.some((comment) => comment.start <= at && at < comment.end),
      );
  const inBroken = hiddenIn(broken.filter(isNear));
  if (inBroken !== undefined)
    throw new Refusal(`A syntax error hides what \`${text}\` means on ${place(file, inBroken)}. Mend it first.`);

  // A quote cannot see the variables around it, and a name in it is resolved only where the macro is used.
  if (
    !syntax ||
    !file.text.includes("quote") ||
    ["variable", "parameter"].includes(target.referent.kind) ||
    isLocal(target)
  )
    return;
  const quotes = [...nodesOf(syntax.items)].filter(
    (node): node is ast.ExprOf<"quote"> => "kind" in node && node.kind === "quote",
  );
  const inQuote = hiddenIn(quotes.map(({ body }) => body));
  if (inQuote !== undefined)
    throw new Refusal(
      `\`${text}\` is also in a \`quote\` on ${place(file, inQuote)}, where its meaning depends on each use of the macro.`,
    );
}

function errorsIn({ file }: CheckedFile, { diagnostics }: Analysis): Diagnostic[] {
  return diagnostics.filter((each) => each.file === file && severityOf(each) === "error");
}

/** Only a member can be used without being named, by `for` or `do`. */
function focusOf({ referent }: Occurrence, words: readonly string[]): Focus | undefined {
  const isMethod = referent.kind === "function" && referent.owner !== undefined;
  const held =
    referent.kind === "field"
      ? resolve(caseOf(referent.owner, referent.variant).fields[referent.index].type)
      : undefined;
  return isMethod || held?.kind === "function" ? undefined : words;
}

/** `words` are the old name and the new. */
function plan(session: Session, home: CheckedFile, target: Occurrence, words: readonly string[]): Change[] {
  const { text } = target.name;
  const isOwnAlias = isAlias(target) && keepsAlias(home, text);
  const ids = isOwnAlias ? [home.id] : reachOf(session, home, target);
  let isIntroduced = !isAlias(target);
  const changes = Array.from(
    session.analyzer.checkAll(session.workspace, ids, focusOf(target, words)),
    ([checked, analysis]): Change => {
      const { id, file, occurrences } = checked;
      const isOthersAlias = isAlias(target) && !isOwnAlias && keepsAlias(checked, text);
      const uses = isOthersAlias ? [] : occurrencesLike(target, checked).filter(({ name }) => name.text === text);
      if (uses.length > 0 && isInstalled(id))
        throw new Refusal(`\`${text}\` cannot be renamed, because ${file.path} is in an installed package.`);
      isIntroduced ||= uses.length > 0 && aliasesIn(checked, text).length > 0;
      requireVisible(checked, target, uses);
      const meanings = [...occurrences.values()]
        .filter(({ name }) => words.includes(name.text))
        .map((each) => ({ name: each.name, origin: originOf(each) }));
      return { id, file, names: uses.map(({ name }) => name), meanings, errors: errorsIn(checked, analysis) };
    },
  );
  if (!isIntroduced) throw new Refusal(`\`${text}\` cannot be renamed, because it is given outside this workspace.`);
  return changes;
}

function requireSameMeaning(
  { workspace, analyzer }: Session,
  changes: readonly Change[],
  newName: string,
  focus?: Focus,
): void {
  const byId = new Map(changes.map((change) => [change.id, change]));
  const moved = (id: string, offset: number): number =>
    (byId.get(id)?.names ?? []).reduce(
      (sum, { start, end }) => (end <= offset ? sum + newName.length - (end - start) : sum),
      offset,
    );
  const renamed = ({ file: { text }, names }: Change): string =>
    [...names, undefined].map((name, index) => text.slice(names[index - 1]?.end ?? 0, name?.start)).join(newName);
  const drafts = new Map(changes.filter(({ names }) => names.length > 0).map((change) => [change.id, renamed(change)]));

  let capture: string | undefined;
  for (const [after, analysis] of analyzer.checkAll(workspace.withDrafts(drafts), [...byId.keys()], focus)) {
    const { id, file, meanings, errors } = byId.get(after.id)!;
    const known = new Set(errors.map(({ code, span }) => `${code} ${moved(id, span.start)}`));
    const fresh = errorsIn(after, analysis).filter(({ code, span }) => !known.has(`${code} ${span.start}`));
    const error = fresh.find(({ code }) => code === "duplicate-name") ?? fresh.at(0);
    const changed = meanings.find(({ name, origin }) => {
      const now = after.occurrences.get(moved(id, name.start));
      const found = now && originOf(now);
      return !now || found?.file !== origin?.file || found?.offset !== (origin && moved(origin.file, origin.offset));
    });
    const problem =
      error &&
      `Renaming to \`${newName}\` would cause an error on ${place(after.file, error.span.start)}: ${error.message}.`;
    if (error?.code === "duplicate-name") throw new Refusal(problem);
    capture ??= changed
      ? `Renaming to \`${newName}\` would change what \`${changed.name.text}\` refers to on ${place(file, changed.name.start)}.`
      : problem;
  }
  if (capture) throw new Refusal(capture);
}

export function rename(session: Session, params: RenameParams): WorkspaceEdit {
  const { workspace } = session;
  const { file, target } = targetAt(session, params);
  const { newName } = params;
  if (newName.normalize("NFC") === target.name.text) return { changes: {} };
  requireValid(target, newName);
  const words = [target.name.text, newName.normalize("NFC")];
  const changes = plan(session, file, target, words);
  requireSameMeaning(session, changes, newName, focusOf(target, words));
  const editsOf = (change: Change): TextEdit[] =>
    change.names.map((name) => ({ range: rangeOf(workspace, change, name), newText: newName }));
  const edited = changes.filter(({ names }) => names.length > 0);
  return { changes: Object.fromEntries(edited.map((change) => [workspace.uriOf(change.id), editsOf(change)])) };
}
