import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { describeSystemError } from "../../driver/node.ts";
import { printLine, UsageError } from "../terminal.ts";

const PROGRAM = `/// A greeting for \`name\`.
pub fn greeting(name: str) -> str {
  f"Hello, {name}!"
}

fn main() {
  println(greeting("world"))
}

test "a greeting has the name in it" {
  assert_eq(greeting("Ada"), "Hello, Ada!")
}
`;

const LONGEST_PACKAGE_NAME = 214;

/** The nearest thing to the folder's name that npm accepts. */
function packageName(folder: string): string {
  const unaccented = basename(resolve(folder)).normalize("NFKD").replace(/\p{M}/gu, "");
  const words = unaccented.toLowerCase().match(/[a-z0-9]+/g) ?? ["app"];
  return words.join("-").slice(0, LONGEST_PACKAGE_NAME);
}

/** It has no dependency on Sorrel: on the public registry, that name is not ours. */
function manifest(folder: string): string {
  const scripts = { start: "sorrel run main.sor", test: "sorrel test", build: "sorrel build main.sor" };
  const fields = { name: packageName(folder), version: "0.1.0", private: true, type: "module", scripts };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

/** Says whether it did. An exclusive open refuses whatever has the name, even a link that leads nowhere. */
function createFile(path: string, text: string): boolean {
  try {
    writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw new UsageError(`cannot write ${path}: ${describeSystemError(error)}`);
  }
}

function shellWord(text: string): string {
  if (/^[\w./:@+-]+$/.test(text)) return text;
  return process.platform === "win32" ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

function isInstalledAround(folder: string): boolean {
  if (existsSync(join(folder, "node_modules/.bin/sorrel"))) return true;
  return dirname(folder) !== folder && isInstalledAround(dirname(folder));
}

/** How to start Sorrel from `folder`. Where it is not installed, `npx` would fetch someone else's package. */
function commandIn(folder: string): string {
  if (isInstalledAround(resolve(folder))) return "npx sorrel";
  // npm adds such folders to the PATH only for the command that it runs.
  const lasting = (process.env.PATH ?? "").split(delimiter).filter((each) => !each.includes("node_modules"));
  return lasting.some((each) => existsSync(join(each, "sorrel"))) ? "sorrel" : `node ${shellWord(process.argv[1])}`;
}

export function initCommand(folder: string): void {
  try {
    mkdirSync(resolve(folder), { recursive: true });
  } catch (error) {
    throw new UsageError(`cannot make the folder ${folder}: ${describeSystemError(error)}`);
  }
  const files = { "main.sor": PROGRAM, "package.json": manifest(folder), ".gitignore": "node_modules/\ndist/\n" };
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, name);
    printLine(createFile(path, text) ? `created ${path}` : `kept    ${path}, which already exists`);
  }

  const sorrel = commandIn(folder);
  printLine("\nNext:");
  if (resolve(folder) !== process.cwd()) printLine(`  cd ${shellWord(folder.replace(/^-/, "./-"))}`);
  printLine(`  ${sorrel} run main.sor\n  ${sorrel} test`);
}
