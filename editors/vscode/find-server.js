import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** How to start the server: the `sorrel` that one of the folders has installed, or else the one on the path. */
export function findServer(folders) {
  const args = ["lsp", "--stdio"];
  for (const folder of folders) {
    try {
      const manifest = createRequire(join(folder, "package.json")).resolve("sorrel/package.json");
      return { command: "node", args: [join(dirname(manifest), "bin", "sorrel.js"), ...args] };
    } catch {
      // Not installed for this folder.
    }
  }
  // On Windows the command is a .cmd file, which only a shell runs.
  return { command: "sorrel", args, options: { shell: process.platform === "win32" } };
}
