import { UsageError } from "../terminal.ts";

export function playgroundCommand(_options: unknown): void {
  throw new UsageError("this command is not built yet");
}
