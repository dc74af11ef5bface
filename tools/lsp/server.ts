/** The protocol: its lifecycle, the editor's buffers, and which query answers which request. */
import { pathToFileURL } from "node:url";
import {
  DiagnosticSeverity,
  DidChangeWatchedFilesNotification,
  DidChangeWorkspaceFoldersNotification,
  ErrorCodes,
  LSPErrorCodes,
  Range,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type Diagnostic,
  type ServerCapabilities,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import packageJson from "../../package.json" with { type: "json" };
import { Publisher } from "./publisher.ts";
import type { Outcome, ParamsOf, Query, ResultOf } from "./service.ts";
import type { Supervisor } from "./supervisor.ts";

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ["."] },
  definitionProvider: true,
  documentFormattingProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  hoverProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  workspaceSymbolProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Whether the fields that queries rely on have the types that the protocol gives them. */
function isWellFormed(query: Query, params: unknown): boolean {
  const {
    textDocument,
    position,
    newName,
    query: search,
  } = Object(params) as Record<string, Record<string, unknown> | undefined>;
  if (query === "workspaceSymbols") return typeof search === "string";
  if (typeof textDocument?.uri !== "string" || (query === "rename" && typeof newName !== "string")) return false;
  const isCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;
  return (
    ["documentSymbols", "flatSymbols", "formatting"].includes(query) ||
    (isCount(position?.line) && isCount(position?.character))
  );
}

/** The connection must take one message at a time, so that no edit overtakes a request. */
export function serve(connection: Connection, supervisor: Supervisor): void {
  const documents = new TextDocuments(TextDocument);
  let phase: "new" | "running" | "ended" = "new";
  let client: ClientCapabilities = {};
  let folders: string[] = [];

  function ask<Name extends Query>(query: Name, params: ParamsOf<Name>): Promise<Outcome<ResultOf<Name>>> {
    const buffers = documents.all().map((document) => ({ uri: document.uri, text: document.getText() }));
    return supervisor.run({ query, params, snapshot: { folders, buffers } }) as Promise<Outcome<ResultOf<Name>>>;
  }

  function requirePhase(wanted: typeof phase): void {
    if (phase === wanted) return;
    if (phase === "new") throw new ResponseError(ErrorCodes.ServerNotInitialized, "The server is not initialized.");
    throw new ResponseError(
      ErrorCodes.InvalidRequest,
      phase === "ended" ? "The server has shut down." : "The server is already initialized.",
    );
  }

  function answer<Name extends Query>(
    query: Name,
  ): (params: ParamsOf<Name>, token: CancellationToken) => Promise<ResultOf<Name>> {
    return async (params, token) => {
      requirePhase("running");
      if (!isWellFormed(query, params))
        throw new ResponseError(ErrorCodes.InvalidParams, "The request's parameters are not those of the protocol.");
      if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
      const outcome = await ask(query, params);
      if ("result" in outcome) return outcome.result;
      throw "refusal" in outcome
        ? new ResponseError(LSPErrorCodes.RequestFailed, outcome.refusal)
        : new ResponseError(ErrorCodes.InternalError, outcome.failure);
    };
  }

  const publisher = new Publisher(connection, documents, async (uri): Promise<Diagnostic[]> => {
    const outcome = await ask("diagnostics", { uri });
    if ("result" in outcome) return outcome.result;
    const message = `this file could not be checked: ${"failure" in outcome ? outcome.failure : outcome.refusal}`;
    return [{ range: Range.create(0, 0, 0, 0), severity: DiagnosticSeverity.Error, source: "sorrel", message }];
  });
  const refresh = (edited?: string): void => void (phase === "running" && publisher.refresh(edited));

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, rootPath }) => {
    requirePhase("new");
    phase = "running";
    client = capabilities;
    const root = rootUri ?? (rootPath && pathToFileURL(rootPath).href);
    folders = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : root ? [root] : [];
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event: { added, removed } }) => {
      folders = [...folders.filter((uri) => !removed.some((each) => each.uri === uri)), ...added.map(({ uri }) => uri)];
      refresh();
    });
    return { capabilities: CAPABILITIES, serverInfo: { name: "sorrel", version: packageJson.version } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: "**/*.sor" }, { globPattern: "**/package.json" }];
    // Without them, a change on the disk shows at the next edit.
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  });
  connection.onShutdown(async () => {
    requirePhase("running");
    phase = "ended";
    await publisher.flush();
    await supervisor.stop();
  });

  documents.onDidChangeContent(({ document }) => refresh(document.uri));
  documents.onDidClose(({ document }) => phase === "running" && publisher.closed(document.uri));
  documents.onDidSave(() => refresh());
  connection.onDidChangeWatchedFiles(() => refresh());

  connection.onCompletion(answer("completion"));
  connection.onDefinition(answer("definition"));
  connection.onDocumentFormatting(answer("formatting"));
  connection.onDocumentHighlight(answer("highlights"));
  connection.onDocumentSymbol((params, token) =>
    answer(client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport ? "documentSymbols" : "flatSymbols")(
      params,
      token,
    ),
  );
  connection.onHover(answer("hover"));
  connection.onPrepareRename(answer("prepareRename"));
  connection.onReferences(answer("references"));
  connection.onRenameRequest(answer("rename"));
  connection.onWorkspaceSymbol(answer("workspaceSymbols"));

  documents.listen(connection);
  connection.listen();
}
