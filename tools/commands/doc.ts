import { UsageError } from "../terminal.ts";

export function docCommand(_task: unknown): number {
  throw new UsageError("this command is not built yet");
}
