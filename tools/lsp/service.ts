/** Everything that the server asks of the compiler. A job carries the editor's whole state, so any worker can take it. */
import { limitOf } from "../../frontend/limits.ts";
import { UsageError } from "../terminal.ts";
import { Analyzer } from "./analyzer.ts";
import { completion } from "./completion.ts";
import { Refusal, type Session } from "./cursor.ts";
import { diagnostics } from "./diagnostics.ts";
import { formatting } from "./formatting.ts";
import { definition, highlights, hover, references } from "./navigation.ts";
import { prepareRename, rename } from "./rename.ts";
import { documentSymbols, flatSymbols, workspaceSymbols } from "./symbols.ts";
import { Workspace, type Snapshot } from "./workspace.ts";

const QUERIES = {
  completion,
  definition,
  diagnostics,
  documentSymbols,
  flatSymbols,
  formatting,
  highlights,
  hover,
  prepareRename,
  references,
  rename,
  workspaceSymbols,
};

export type Query = keyof typeof QUERIES;
export type ParamsOf<Name extends Query> = Parameters<(typeof QUERIES)[Name]>[1];
export type ResultOf<Name extends Query> = ReturnType<(typeof QUERIES)[Name]>;

export interface Job {
  readonly query: Query;
  readonly params: unknown;
  readonly snapshot: Snapshot;
}

/** A `refusal` is an answer; a `failure` is a bug of ours, or a limit. */
export type Outcome<Result = unknown> =
  { readonly result: Result } | { readonly refusal: string } | { readonly failure: string };

/** The function that it gives never throws. */
export function newService(): (job: Job) => Outcome {
  let analyzer = new Analyzer();
  return ({ query, params, snapshot }) => {
    try {
      const answer = QUERIES[query] as (session: Session, params: unknown) => unknown;
      return { result: answer({ workspace: new Workspace(snapshot), analyzer }, params) };
    } catch (error) {
      if (error instanceof Refusal || error instanceof UsageError) return { refusal: error.message };
      // What it kept may be half built.
      analyzer = new Analyzer();
      return { failure: describeFailure(error) };
    }
  };
}

function describeFailure(error: unknown): string {
  try {
    return limitOf(error).message;
  } catch {
    return `this is a bug in Sorrel, not in your program: ${error instanceof Error ? error.message : String(error)}`;
  }
}
