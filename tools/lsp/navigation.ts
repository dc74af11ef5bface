/** Hover, definitions and references. */
import type {
  DocumentHighlight,
  Hover,
  Location,
  ReferenceParams,
  TextDocumentPositionParams,
} from "vscode-languageserver";
import { library } from "../../driver/library.ts";
import type { FunctionDecl } from "../../frontend/names/declarations.ts";
import { Solver } from "../../frontend/traits/solver.ts";
import { genericsOf } from "../../frontend/types/annotations.ts";
import { resolve, variablesIn } from "../../frontend/types/type.ts";
import { freshVariables, Unifier } from "../../frontend/types/unify.ts";
import type { CheckedFile } from "./analyzer.ts";
import { cursorAt, type Session } from "./cursor.ts";
import { asMarkdown, describe } from "./describe.ts";
import { declarationOf, firstDeclared, isDeclaration, isLocal, originOf, sameOrigin } from "./identity.ts";
import type { Known, Occurrence } from "./occurrences.ts";
import { locationOf, rangeOf, touches } from "./positions.ts";

/** For a trait's function on a known type, the impl's, if it has one of its own. */
function called({ user, referent, self }: Occurrence): FunctionDecl | undefined {
  const trait = referent.kind === "function" ? referent.owner : undefined;
  if (referent.kind !== "function" || trait?.kind !== "trait" || !self || variablesIn([self]).length > 0)
    return undefined;
  // A blanket impl would match, but a more specific one may be what runs.
  if (["param", "applied", "dyn"].includes(resolve(self).kind)) return undefined;
  const chosen = new Solver(user.world, new Unifier(), []).select({
    trait,
    self,
    args: freshVariables(genericsOf(trait)),
  });
  const member = chosen.kind === "impl" ? chosen.provision.impl.members.get(referent.name) : undefined;
  return member?.kind === "function" ? member : undefined;
}

export function hover(session: Session, place: TextDocumentPositionParams): Hover | null {
  const { file, occurrence } = cursorAt(session, place, "nearby") ?? {};
  if (!file || !occurrence) return null;
  const { user, name, referent } = occurrence;
  const value = asMarkdown(describe(user, name.text, called(occurrence) ?? referent));
  return { contents: { kind: "markdown", value }, range: rangeOf(session.workspace, file, name) };
}

/** From a function in an impl, it leads on to the trait's. */
function destination(occurrence: Occurrence): Known {
  const { referent } = occurrence;
  if (referent.kind === "function" && isDeclaration(occurrence)) return firstDeclared(referent);
  const self = referent.kind === "local-type" ? referent.type : undefined;
  return self && "decl" in self ? self.decl : (called(occurrence) ?? referent);
}

export function definition(session: Session, place: TextDocumentPositionParams): Location | null {
  const cursor = cursorAt(session, place, "nearby");
  if (!cursor) return null;
  const { file, offset, occurrence } = cursor;
  const imported = file.module.world.modules
    .flatMap((module) => (module.file === file.file ? module.imports : []))
    .find(({ syntax }) => touches(syntax.from, offset))?.source;
  const found = occurrence
    ? declarationOf(occurrence.user, destination(occurrence))
    : imported && declarationOf(file.module, imported);
  return found ? locationOf(session.workspace, found.module, found.name) : null;
}

/** In source order. */
export function occurrencesLike(target: Occurrence, { occurrences }: CheckedFile): Occurrence[] {
  const origin = originOf(target);
  const found = origin ? [...occurrences.values()].filter((each) => sameOrigin(origin, originOf(each))) : [];
  return found.sort((a, b) => a.name.start - b.name.start);
}

/** The ids of the files that could name what the occurrence does. */
export function reachOf({ workspace, analyzer }: Session, { id }: CheckedFile, target: Occurrence): string[] {
  const origin = originOf(target);
  if (!origin || isLocal(target)) return [id];
  if (!library.has(origin.file)) return [...new Set([...analyzer.dependents(workspace, origin.file), id])];
  const mentions = (each: string): boolean | undefined =>
    analyzer.parse(workspace, each)?.file.text.normalize("NFC").includes(origin.text);
  return [...new Set([...workspace.ids().filter(mentions), id])];
}

export function references(session: Session, place: ReferenceParams): Location[] {
  const withDeclarations = place.context?.includeDeclaration ?? true;
  const { workspace, analyzer } = session;
  const { file, occurrence } = cursorAt(session, place, "whole") ?? {};
  if (!file || !occurrence) return [];
  const found = Array.from(analyzer.checkAll(workspace, reachOf(session, file, occurrence)), ([each]) =>
    occurrencesLike(occurrence, each)
      .filter((found) => withDeclarations || !isDeclaration(found))
      .map(({ user, name }) => locationOf(workspace, user, name)),
  );
  return found.flat();
}

export function highlights(session: Session, place: TextDocumentPositionParams): DocumentHighlight[] {
  const { file, occurrence } = cursorAt(session, place, "whole") ?? {};
  if (!file || !occurrence) return [];
  return occurrencesLike(occurrence, file).map(({ name }) => ({ range: rangeOf(session.workspace, file, name) }));
}
