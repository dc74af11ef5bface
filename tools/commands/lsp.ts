import { UsageError } from "../terminal.ts";

export function lspCommand(): void {
  throw new UsageError("this command is not built yet");
}
