/** The program's own `export`s and `extern`s. */
import { exportName, exportsOf, externsOf, handlesOf, linkName } from "../../../frontend/items/boundary.ts";
import { append, memoize } from "../../../frontend/memoize.ts";
import { locate, type FunctionDecl, type Module } from "../../../frontend/names/declarations.ts";
import { implHeader, takesSelf } from "../../../frontend/types/signatures.ts";
import { nominal } from "../../../frontend/types/type.ts";
import type { Boundary, HostClass, HostFunction, HostSignature, TypeId } from "../../boundary.ts";
import type { Value } from "../../program.ts";
import { shapeOf } from "../callees.ts";
import type { Emitter } from "../emitter.ts";
import { bodyInstance } from "../routines.ts";
import type { Session } from "../session.ts";
import { callHost, serveHost } from "./calls.ts";
import { descriptionsOf } from "./describe.ts";

export function lowerExports(session: Session, root: Module): void {
  const descriptions = descriptionsOf(session);
  const { boundary } = descriptions;
  const classes = new Map<TypeId, HostClass>();
  for (const decl of handlesOf(root)) {
    const type = descriptions.idOf(nominal(decl));
    classes.set(type, { type, statics: [], methods: [] });
    boundary.classes.push(classes.get(type)!);
  }
  for (const decl of exportsOf(root)) {
    session.blame = locate(decl.module, decl.syntax.name);
    const link = exportName(decl);
    const signature = descriptions.signatureOf(decl);
    const owner =
      decl.owner?.kind === "impl" ? classes.get(descriptions.idOf(implHeader(decl.owner).target)) : undefined;
    const list = owner ? owner[takesSelf(decl) ? "methods" : "statics"] : boundary.exports;
    list.push({ name: linkName(decl), link, doc: decl.syntax.doc, ...signature });

    const callee = bodyInstance(session, decl, []);
    const { results } = shapeOf(session, decl, []);
    if (isOverNumbers(boundary, signature)) session.program.exports.push({ name: link, func: callee });
    else serveHost(session, link, signature, 0, (out, args) => out.emitMany({ op: "call", callee }, args, results));
  }
}

function isOverNumbers({ types }: Boundary, { params, result }: HostSignature): boolean {
  const isNumber = (id: TypeId): boolean => types[id].kind === "scalar" || types[id].kind === "char";
  return params.every(({ type }) => isNumber(type)) && (isNumber(result) || types[result].kind === "unit");
}

/** By their names in JavaScript. Several `extern fn`s may share one, with different signatures. */
const usedImports = memoize<Session, Map<string, HostFunction[]>>(() => new Map());

function sameSignature(a: HostSignature, b: HostSignature): boolean {
  const key = ({ params, result }: HostSignature): string => `${params.map(({ type, mode }) => mode + type)} ${result}`;
  return key(a) === key(b);
}

export function callExtern(out: Emitter, decl: FunctionDecl, args: readonly Value[]): readonly Value[] {
  const descriptions = descriptionsOf(out.session);
  const name = linkName(decl);
  const signature = descriptions.signatureOf(decl);
  const namesakes = usedImports(out.session).get(name) ?? [];
  let found = namesakes.find((each) => sameSignature(each, signature));
  if (!found) {
    const link = namesakes.length === 0 ? name : `${name}#${namesakes.length + 1}`;
    found = { name, link, doc: decl.syntax.doc, ...signature };
    append(usedImports(out.session), name, found);
    descriptions.boundary.imports.push(found);
  }
  return callHost(out, { module: "env", field: found.link! }, signature, args);
}

/** Once all code is lowered. */
export function finishBoundary(session: Session, root: Module): Boundary {
  const descriptions = descriptionsOf(session);
  const { imports } = descriptions.boundary;
  const position = new Map<string, number>();
  for (const decl of externsOf(root)) {
    const name = linkName(decl);
    if (position.has(name)) continue;
    position.set(name, position.size);
    if (!usedImports(session).has(name))
      imports.push({ name, doc: decl.syntax.doc, ...descriptions.signatureOf(decl) });
  }
  imports.sort((a, b) => position.get(a.name)! - position.get(b.name)!);
  return descriptions.boundary;
}
