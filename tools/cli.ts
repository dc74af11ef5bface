/**
 * Reads the command line. A command that compiles goes to a worker, whose stack is deep enough for compiler and program;
 * one that holds a conversation stays on this thread, and starts a worker of its own.
 */
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import packageJson from "../package.json" with { type: "json" };
import { EXIT, reportCrash, reportFailure } from "./terminal.ts";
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

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("A port is from 0 to 65535.");
  return Number(text);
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
  .addOption(new Option("--release", "optimise for speed, which is the default").conflicts(["dev", "size"]))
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
  .argument("<paths...>", "files, and folders to search")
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
  .command("fmt")
  .description("rewrite files in the standard style")
  .argument("[paths...]", "files, and folders to search (default: this one); - formats stdin to stdout")
  .option("--check", "change nothing; list the files that would change, and exit with 1 if there are any")
  .action((paths, options) => start({ command: "fmt", paths: paths.length > 0 ? paths : ["."], ...options }));

cli
  .command("init")
  .description("start a project, with a program and a test")
  .argument("[folder]", "where to put it", ".")
  .action(async (folder) => (await import("./commands/init.ts")).initCommand(folder));

cli
  .command("doc")
  .description("write HTML pages from /// comments")
  .argument("[paths...]", "files, and folders to search (default: this one)")
  .option("-o <dir>", "the output folder", "doc")
  .option("--markdown", "write Markdown instead")
  .option("--library", "describe the standard library")
  .action((paths, { o, ...options }) => start({ command: "doc", paths, folder: o, ...options }));

cli
  .command("repl")
  .description("try definitions and expressions at a prompt")
  .action(async () => (await import("./commands/repl.ts")).replCommand());

cli
  .command("lsp")
  .description("serve an editor, over the Language Server Protocol")
  .option("--stdio", "talk on stdin and stdout, which is the only way")
  .option("--clientProcessId <pid>", "stop when that process ends")
  .action(async () => (await import("./commands/lsp.ts")).lspCommand());

cli
  .command("playground")
  .description("serve the playground on localhost")
  .option("--port <n>", "the port; 0 takes any free one", parsePort)
  .option("-o <dir>", "write its static files to a folder instead")
  .action(async ({ port, o }) => (await import("./commands/playground.ts")).playgroundCommand({ port, folder: o }));

cli
  .command("explain")
  .description("say more about a diagnostic, with an example")
  .argument("[code]", "as in `error[code]`; without one, the codes are listed")
  .action((code) => start({ command: "explain", code }));

try {
  await cli.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.usage;
  else process.exitCode = reportFailure(error);
}
