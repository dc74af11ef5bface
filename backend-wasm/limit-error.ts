/** The program is valid, but WebAssembly cannot express it. The message is for users. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}
