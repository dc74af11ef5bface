/** What a tool needs to run a built program. Importing it loads none of the compiler. */
export { LoadError, runCommand } from "../runtime/host/run-command.ts";
export {
  ERRNO,
  SystemError,
  type Folder,
  type OpenFile,
  type OpenOptions,
  type System,
} from "../runtime/host/system.ts";
