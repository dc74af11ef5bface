/** Keeps the diagnostics of the open files up to date. Any change may affect any of them, so all are asked for again. */
import type { Connection, Diagnostic, PublishDiagnosticsParams, TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";

/** Long enough for a burst of edits to end, and for the request that follows a keystroke to go first. */
const PAUSE_MS = 30;

export class Publisher {
  /** In the order in which they will be checked. */
  private stale: string[] = [];
  /** What each file was last sent, so that one which is not affected hears nothing. */
  private readonly sent = new Map<string, string>();
  private timer?: NodeJS.Timeout;
  private work = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly check: (uri: string) => Promise<Diagnostic[]>,
  ) {}

  /** The file that was edited goes first, and always gets an answer. */
  refresh(edited?: string): void {
    if (edited) this.sent.delete(edited);
    this.stale = [...new Set([...(edited ? [edited] : []), ...this.stale, ...this.documents.keys()])];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      void this.drain();
    }, PAUSE_MS);
  }

  closed(uri: string): void {
    this.sent.delete(uri);
    void this.send({ uri, diagnostics: [] });
    this.refresh();
  }

  /** Sends what is due, at once. */
  async flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.drain();
  }

  private drain(): Promise<void> {
    return (this.work = this.work.then(async () => {
      while (!this.timer && this.stale.length > 0) await this.publish(this.stale.shift()!);
    }));
  }

  private async publish(uri: string): Promise<void> {
    const checked = this.documents.get(uri);
    if (!checked) return;
    const { version } = checked;
    const diagnostics = await this.check(uri);
    const summary = JSON.stringify(diagnostics);
    // It is stale again if anything changed meanwhile, but only its own text moves its positions.
    if (this.documents.get(uri) !== checked || checked.version !== version || this.sent.get(uri) === summary) return;
    this.sent.set(uri, summary);
    await this.send({ uri, version, diagnostics });
  }

  /** It fails only when the editor has gone. */
  private send(params: PublishDiagnosticsParams): Promise<void> {
    return this.connection.sendDiagnostics(params).catch(() => {});
  }
}
