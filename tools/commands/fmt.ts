import { UsageError } from "../terminal.ts";

export function formatCommand(_task: unknown): number {
  throw new UsageError("this command is not built yet");
}
