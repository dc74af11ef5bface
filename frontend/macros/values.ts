/** What passes between the compiler and a running macro. The layouts mirror the records of `std/syntax`. */
import type { FunctionDecl } from "../names/declarations.ts";
import type { LoadedProgram } from "../names/load.ts";

/** A `str`, a number, an array, or a value of a data type as its variant's index followed by its fields. */
export type Plain = string | number | bigint | readonly Plain[];

export type Outcome =
  | { readonly value: Plain }
  /** `reported` is what the macro wrote to stderr, which is how `Tokens.error` says where. */
  | { readonly failure: string; readonly reported?: string };

/** Turns a macro of a checked program into a function. The driver supplies it, since it takes the IR's interpreter. */
export type MacroCompiler = (program: LoadedProgram, macro: FunctionDecl) => (input: Plain) => Outcome;

/** The variants of `Origin`. */
export const ORIGIN = { input: 0, quote: 1, made: 2, spliceStart: 3, spliceEnd: 4 } as const;

export interface Piece {
  readonly text: string;
  readonly origin: number;
  /** For `input`, the piece of the input that it is part of; for `quote`, the module that holds the quote. */
  readonly index: number;
  /** For `input`, how many bytes into that piece it starts. */
  readonly offset: number;
}

export function record(...fields: readonly Plain[]): Plain {
  return [0, ...fields];
}

export function inputPiece(text: string, index: number): Plain {
  return record(text, [ORIGIN.input, index, 0]);
}

export function madePiece(text: string): Plain {
  return record(text, [ORIGIN.made]);
}

export function piecesOf(tokens: Plain): Piece[] {
  const [, pieces] = tokens as [0, [0, string, [number, number?, number?]][]];
  return pieces.map(([, text, [origin, index = 0, offset = 0]]) => ({ text, origin, index, offset }));
}
