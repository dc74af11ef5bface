import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findServer } from "./find-server.js";

let client;

async function start() {
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "sorrel" }));
  client = new LanguageClient("sorrel", "Sorrel", findServer(folders), { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      "Sorrel's language server did not start. Install the `sorrel` package in this project, and reload the window.",
    );
  }
}

export async function activate(context) {
  if (vscode.workspace.isTrusted) await start();
  else context.subscriptions.push(vscode.workspace.onDidGrantWorkspaceTrust(start));
}

export async function deactivate() {
  if (client?.isRunning()) await client.stop();
}
