import { UsageError } from "../terminal.ts";

export function initCommand(_folder: string): void {
  throw new UsageError("this command is not built yet");
}
