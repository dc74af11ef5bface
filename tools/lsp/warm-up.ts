/** Practice for an idle worker, so that V8 has compiled the checker and the formatter before the user waits for them. */
import { library } from "../../driver/library.ts";
import { format } from "../format/format.ts";
import { Analyzer } from "./analyzer.ts";
import { Workspace } from "./workspace.ts";

/** Stops after each small step. The prelude is at hand, and needs neither the disk nor macros. */
export function* warmUp(): Generator<void> {
  const [analyzer, workspace] = [new Analyzer(), new Workspace({ folders: [], buffers: [] })];
  const modules = [...library]
    .filter(([id]) => id.startsWith("std/prelude/"))
    .map(([id, read]) => ({ id, file: read().file }));
  // The first steps run the slowest code, so they get the shortest texts.
  for (const { id, file } of modules.sort((a, b) => a.file.text.length - b.file.text.length)) {
    yield;
    analyzer.analyze(workspace, id);
    yield;
    // The formatter checks its result only if it changed something.
    format({ path: file.path, text: ` ${file.text}` });
  }
}
