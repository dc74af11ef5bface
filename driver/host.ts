/** What a tool needs to run a built program. Importing it loads none of the compiler. */
export { compileCommand, isStackOverflow, LoadError, runCommand, type Externs } from "../runtime/host/run-command.ts";
export { ExitSignal } from "../runtime/host/wasi.ts";
export {
  ERRNO,
  SystemError,
  type Folder,
  type OpenFile,
  type OpenOptions,
  type System,
} from "../runtime/host/system.ts";
