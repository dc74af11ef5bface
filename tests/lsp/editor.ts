/** An editor in the test's own process. In a case's files, `¦` is the cursor, and `«…»` marks what a request must find. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import { newService } from "../../tools/lsp/service.ts";
import { CACHE, project } from "../support/cli.ts";

process.env.XDG_CACHE_HOME = CACHE;

const serve = newService();

const unmarked = (text) => text.replace(/[¦«»]/g, "");
export const documentOf = (text) => TextDocument.create("", "sorrel", 0, text);

/** The file with the cursor is open, and the others are only on the disk. */
export function edit(given) {
  const marked = typeof given === "string" ? { "main.sor": given } : given;
  const files = Object.fromEntries(Object.entries(marked).map(([name, text]) => [name, unmarked(text)]));
  const folder = project(files);
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const current = Object.keys(marked).find((name) => marked[name].includes("¦")) ?? "main.sor";
  const buffers = new Map([[uriOf(current), files[current]]]);
  const position = documentOf(files[current]).positionAt(marked[current].replace(/[«»]/g, "").indexOf("¦"));
  const textOf = (uri) => buffers.get(uri) ?? readFileSync(fileURLToPath(uri), "utf8");

  /** Throws the message of a refusal. */
  function ask(query, more = {}) {
    const snapshot = { folders: [uriOf(".")], buffers: Array.from(buffers, ([uri, text]) => ({ uri, text })) };
    const params = { uri: uriOf(current), textDocument: { uri: uriOf(current) }, position, ...more };
    const outcome = serve({ query, params, snapshot });
    if ("failure" in outcome) throw new Error(`failed: ${outcome.failure}`);
    if ("refusal" in outcome) throw new Error(outcome.refusal);
    return outcome.result;
  }

  /** The files, with marks around the locations; it should equal `expected`. */
  function mark(locations) {
    const stray = locations.find(({ uri }) => !Object.keys(files).map(uriOf).includes(uri));
    if (stray) throw new Error(`unexpected location in ${stray.uri}`);
    return Object.entries(files).map(([name, text]) => {
      const edits = locations
        .filter(({ uri }) => uri === uriOf(name))
        .map(({ range }) => ({ range, newText: `«${documentOf(text).getText(range)}»` }));
      return TextDocument.applyEdits(documentOf(text), edits);
    });
  }

  const expected = Object.values(marked).map((text) => text.replace("¦", ""));
  return { ask, mark, expected, buffers, uriOf, textOf, folder, files };
}

export function locationsOf({ changes }) {
  return Object.entries(changes).flatMap(([uri, edits]) => edits.map(({ range }) => ({ uri, range })));
}
