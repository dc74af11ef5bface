/** Reads the command line, and hands the command to a worker, whose stack is deep enough for compiler and program. */
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import packageJson from "../package.json" with { type: "json" };
import { EXIT, reportCrash } from "./terminal.ts";
import { startWorker, type Task } from "./tasks.ts";

const FORMS = ["ast", "expanded", "ir", "wat"];

function start(task: Task): void {
  startWorker(task)
    .on("error", (error) => (process.exitCode = reportCrash(error)))
    .on("exit", (code) => (process.exitCode ??= code));
}

function parseSeed(text: string): bigint {
  if (!/^-?\d+$/.test(text) || BigInt.asIntN(64, BigInt(text)) !== BigInt(text))
    throw new InvalidArgumentError("A seed is a 64-bit integer.");
  return BigInt(text);
}

const cli = new Command("sorrel")
  .description("A statically typed language that compiles to small, fast WebAssembly.")
  .version(packageJson.version)
  .exitOverride();

cli
  .command("run")
  .description("build a program in dev mode, and run it")
  .argument("<file>", "a .sor file, or a .wasm that Sorrel built")
  .argument("[args...]", "the program's arguments, after --")
  .option("--release", "optimise for speed")
  .option("--watch", "run again whenever a source file changes")
  .option("--dir <path>", "let the program use the files in a folder (repeatable)", (path, all: string[] = []) => [
    ...all,
    path,
  ])
  .option("--imports <file.mjs>", "a JavaScript module that exports the program's extern functions")
  .option("--check-leaks", "exit with 102 at a leak or a misuse of the heap")
  .option("--stats", "print allocation counts as the last line of stderr")
  .action((file, args, options) => start({ command: "run", file, args, ...options }));

cli
  .command("build")
  .description("write NAME.wasm, NAME.mjs and NAME.d.mts, optimised for speed")
  .argument("<file>", "a .sor file")
  .option("-o <dir>", "the output folder", "dist")
  .addOption(new Option("--size", "optimise for size").conflicts("dev"))
  .option("--dev", "build quickly, without optimising")
  .option("--source-map", "also write NAME.wasm.map, and keep function names, for debuggers and profilers")
  .option("--inline", "put the WebAssembly inside the .mjs")
  .option("--watch", "build again whenever a source file changes")
  .addOption(new Option("--emit <form>", "print a stage of the build instead").choices(FORMS))
  .option("--timings", "print how long each stage took")
  .action((file, { o, ...options }) => start({ command: "build", file, folder: o, ...options }));

cli
  .command("check")
  .description("report every error and warning, without building")
  .argument("<files...>", ".sor files")
  .option("--json", "print them as JSON on stdout")
  .action((files, options) => start({ command: "check", files, ...options }));

cli
  .command("test")
  .description("run test blocks, each isolated and leak-checked")
  .argument("[paths...]", "files, and folders to search (default: this one)")
  .option("--filter <text>", "only the tests whose name contains the text")
  .option("--seed <n>", "the seed for generated data", parseSeed)
  .action((paths, options) => start({ command: "test", paths: paths.length > 0 ? paths : ["."], ...options }));

cli
  .command("explain")
  .description("say more about a diagnostic, with an example")
  .argument("[code]", "as in `error[code]`; without one, the codes are listed")
  .action((code) => start({ command: "explain", code }));

try {
  cli.parse();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.usage;
}
