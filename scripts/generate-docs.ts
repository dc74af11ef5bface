/** Does what `sorrel doc --library --markdown -o docs/library` does, without a build. */
import { docCommand } from "../tools/commands/doc.ts";
import { inPackage } from "./files.ts";

process.exitCode = docCommand({
  command: "doc",
  paths: [],
  folder: inPackage("docs/library"),
  library: true,
  markdown: true,
});
