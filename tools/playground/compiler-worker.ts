/** The compiler, off the page's thread. It answers each job with one reply. */
import { printStage } from "../../driver/artifacts.ts";
import { build, check, withinLimits } from "../../driver/pipeline.ts";
import { memoryFiles, sourceHost } from "../../driver/sources.ts";
import { severityOf, type Diagnostic } from "../../frontend/diagnostic.ts";
import type { Source } from "../../frontend/names/load.ts";
import { renderDiagnostic } from "../../frontend/render.ts";
import { decodeSource } from "../../frontend/syntax/decode.ts";
import { parse } from "../../frontend/syntax/parse.ts";
import { format } from "../format/format.ts";
import { MAIN, type Compiled, type Job, type Problem, type Reply } from "./protocol.ts";

const MOST_PROBLEMS = 100;

function problemOf(diagnostic: Diagnostic): Problem {
  const { file, span, message, hint } = diagnostic;
  return {
    path: file.path,
    from: span.start,
    to: span.end,
    severity: severityOf(diagnostic),
    message: hint ? `${message}\nhint: ${hint}` : message,
    rendered: renderDiagnostic(diagnostic, { color: false }),
  };
}

function hasOnlyTests({ path, contents }: Source): boolean {
  const { items } = parse(decodeSource(path, contents).file).module;
  return (
    items.some(({ kind }) => kind === "test") && !items.some((item) => item.kind === "fn" && item.name.text === "main")
  );
}

async function perform(job: Job): Promise<Omit<Compiled, "problems"> & { diagnostics: Diagnostic[] }> {
  const path = job.kind === "format" ? job.path : MAIN;
  const entry = { id: path, path, package: "", contents: job.files[path] };
  const host = sourceHost(memoryFiles(job.files));
  if (job.kind === "check") return { diagnostics: check(entry, host) };
  if (job.kind === "format") return withinLimits(entry, () => format({ path, text: entry.contents }));
  const options = { mode: job.mode, purpose: hasOnlyTests(entry) ? ("test" as const) : undefined };
  if (job.kind === "ir") return printStage("ir", entry, host, options);
  const { diagnostics, wasm, wat, tests } = await build(entry, host, { ...options, text: job.kind === "wat" });
  return { diagnostics, wasm, text: wat, tests };
}

async function answer(job: Job): Promise<Reply> {
  try {
    const { diagnostics, ...results } = await perform(job);
    const errorsFirst = diagnostics.toSorted((a, b) => severityOf(a).localeCompare(severityOf(b)));
    return { ...results, problems: errorsFirst.slice(0, MOST_PROBLEMS).map(problemOf) };
  } catch (error) {
    return { crash: String(error) };
  }
}

addEventListener("message", async ({ data }: MessageEvent<Job>) => postMessage(await answer(data)));
