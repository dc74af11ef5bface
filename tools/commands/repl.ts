import { UsageError } from "../terminal.ts";

export function replCommand(): void {
  throw new UsageError("this command is not built yet");
}
