/** Real programs, which use the language in ways that no list of cases would think of. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { TextDocument } from "vscode-languageserver-textdocument";
import { check } from "../../../driver/pipeline.ts";
import { memoryFiles, openSource, sourceHost } from "../../../driver/sources.ts";
import { severityOf } from "../../../frontend/diagnostic.ts";
import { Analyzer } from "../../../tools/lsp/analyzer.ts";
import { describe } from "../../../tools/lsp/describe.ts";
import { nodesOf } from "../../../tools/lsp/mend-tree.ts";
import { isWord } from "../../../tools/lsp/occurrences.ts";
import { Workspace } from "../../../tools/lsp/workspace.ts";
import { ROOT } from "../../support/cases.ts";
import { documentOf, edit } from "../editor.ts";

const FOLDER = join(ROOT, "examples");
const paths = readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((path) =>
  /(?<!node_modules.*)\.sor$/.test(path),
);
const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(FOLDER, path), "utf8")]));
const { ask, buffers, uriOf } = edit({ ...files, "main.sor": "" });

const workspace = new Workspace({ folders: [], buffers: [] });
const analyzer = new Analyzer();
const checked = new Map(paths.map((path) => [path, analyzer.analyze(workspace, workspace.idOf(uriOf(path))).entry]));

/** From the syntax tree, so that what the checker overlooks is among them. */
function namesIn({ syntax }) {
  const nodes = [...nodesOf(syntax.items)];
  const attributes = new Set(nodes.flatMap((node) => node.attributes ?? []).map(({ name }) => name));
  return nodes.filter((node) => "text" in node && isWord(node.text) && node.text !== "_" && !attributes.has(node));
}

function at(path, offset, text = files[path]) {
  buffers.clear();
  buffers.set(uriOf(path), text);
  return { uri: uriOf(path), textDocument: { uri: uriOf(path) }, position: documentOf(text).positionAt(offset) };
}

test.each(paths)("every name in %s resolves, and can be described", (path) => {
  const names = namesIn(checked.get(path));
  expect(names.length).toBeGreaterThan(5);
  const { occurrences } = checked.get(path);
  expect(names.filter(({ start }) => !occurrences.has(start))).toEqual([]);
  for (const { user, name, referent } of occurrences.values())
    expect(describe(user, name.text, referent).code).not.toBe("");
});

test.each(paths)("%s still checks after a rename", (path) => {
  let renamed = 0;
  for (const { start, text } of fc.sample(fc.constantFrom(...namesIn(checked.get(path))), { seed: 1, numRuns: 20 })) {
    let changes;
    try {
      ({ changes } = ask("rename", { ...at(path, start), newName: `${text}_é` }));
    } catch (error) {
      expect(error.message).toMatch(/standard library|part of the language|`quote`|tuple's fields/);
      continue;
    }
    const edited = paths.map((each) => [
      each,
      TextDocument.applyEdits(documentOf(files[each]), changes[uriOf(each)] ?? []),
    ]);
    const after = Object.fromEntries(edited);
    const sources = memoryFiles(after);
    expect(after[path]).toContain(`${text}_é`);
    for (const entry of paths.filter((each) => changes[uriOf(each)]))
      expect(
        check(openSource(sources, entry), sourceHost(sources))
          .filter((each) => severityOf(each) === "error")
          .map(({ message }) => message),
      ).toEqual([]);
    if (++renamed === 2) break;
  }
  expect(renamed).toBe(2);
});

test.each(paths)("%s, with a line cut off after a dot, still completes the member", (path) => {
  const { occurrences, sites } = checked.get(path);
  const text = files[path];
  const members = [...occurrences.values()].filter(
    ({ name }) => text[name.start - 1] === "." && sites.get(name.start)?.kind === "member" && isWord(name.text),
  );
  for (const { name } of members.length > 0 ? fc.sample(fc.constantFrom(...members), { seed: 1, numRuns: 1 }) : []) {
    const cut = text.slice(0, name.start) + text.slice(text.indexOf("\n", name.start));
    const labels = ask("completion", at(path, name.start, cut)).map(({ label }) => label);
    expect([text.slice(name.start - 30, name.end), labels]).toEqual([
      expect.anything(),
      expect.arrayContaining([name.text]),
    ]);
  }
});
