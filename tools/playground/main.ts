/** The playground's page: joins its controls to the editor, the compiler and the running program. */
import { count } from "../../frontend/wording.ts";
import { Compiler } from "./compiler.ts";
import { byId, element, notify, onTab, selectTab } from "./dom.ts";
import { Editor, listingViewer } from "./editor.ts";
import { Output } from "./output.ts";
import { Projects } from "./projects.ts";
import { MAIN, type Compiled, type Ending, type Mode, type Problem, type Project } from "./protocol.ts";
import { runProgram } from "./runner.ts";

/** Milliseconds without typing before a check. */
const PAUSE = 300;

const modeMenu = byId<HTMLSelectElement>("mode");
const stdin = byId<HTMLTextAreaElement>("stdin");
const stopButton = byId<HTMLButtonElement>("stop");
const compiler = new Compiler();
const editor = new Editor(byId("editor"), () => {
  projects.save(project());
  changed();
});
const output = new Output(byId("output"));
const showListing = listingViewer(byId("listing"));
const projects = new Projects(open);

let view = "output";
/** Counts changes to what is compiled, so that a late answer about an earlier text is ignored. */
let version = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
let running: AbortController | undefined;

function project(): Project {
  return { files: editor.files, stdin: stdin.value, mode: modeMenu.value as Mode };
}

function open(opened: Project): void {
  running?.abort();
  running = undefined;
  editor.open(opened.files);
  modeMenu.value = opened.mode;
  stdin.value = opened.stdin;
  byId<HTMLDetailsElement>("input").open = opened.stdin !== "";
  const tabs = Object.keys(opened.files).map((path) => element("button", { value: path, role: "tab" }, path));
  byId("files").replaceChildren(...tabs);
  selectTab(byId("files"), MAIN);
  output.clear();
  showStatus("");
  changed(0);
}

function changed(delay = PAUSE): void {
  version++;
  byId("size").textContent = "";
  clearTimeout(timer);
  timer = setTimeout(refresh, delay);
}

function showStatus(text: string, failed = false): void {
  Object.assign(byId("status"), { textContent: text, className: failed ? "error" : "" });
  if (!running && document.activeElement === stopButton) byId("run").focus();
  stopButton.disabled = !running;
}

function showFile(path: string): void {
  editor.show(path);
  selectTab(byId("files"), path);
}

function showView(name: string): void {
  view = name;
  selectTab(byId("views"), name);
  byId("output-view").hidden = name !== "output";
  byId("problems").hidden = name !== "problems";
  byId("listing").hidden = name !== "ir" && name !== "wat";
}

function showProblems(problems: readonly Problem[]): void {
  editor.mark(problems);
  const entries = problems.map(({ path, from, severity, rendered }) => {
    const onclick = (): void => {
      if (!Object.hasOwn(editor.files, path)) return;
      showFile(path);
      editor.moveTo(from);
    };
    const [headline, ...rest] = rendered.split(/(?=\n)/);
    return element("button", { onclick }, element("strong", { className: severity }, headline), ...rest);
  });
  byId("problems").replaceChildren(...entries);
  Object.assign(byId("problem-count"), { textContent: problems.length || "", className: problems[0]?.severity ?? "" });
}

/** Shows the problems and the size, unless the text has changed meanwhile. */
async function compile(kind: "check" | "build" | "ir" | "wat"): Promise<Compiled | undefined> {
  const [asked, { files, mode }] = [version, project()];
  const compiled = await compiler.request({ kind, files, mode });
  if (!compiled || asked !== version) return compiled;
  showProblems(compiled.problems);
  if (compiled.wasm) byId("size").textContent = `${compiled.wasm.length.toLocaleString("en")} bytes (${mode})`;
  if (kind === view) showListing(compiled.text ?? "// The program has errors. See Problems.");
  return compiled;
}

function refresh(): void {
  compile(view === "ir" || view === "wat" ? view : "check").catch((error: Error) => notify(error.message));
}

async function buildAndRun(signal: AbortSignal): Promise<Ending | undefined> {
  const built = await compile("build");
  if (!built || signal.aborted) return undefined;
  const { wasm, tests, problems } = built;
  if (!wasm) {
    const errors = problems.filter(({ severity }) => severity === "error");
    output.print({ stream: "stderr", text: errors.map(({ rendered }) => rendered).join("\n\n") });
    return { summary: count(errors.length, "error"), failed: true };
  }
  showStatus("Running…");
  return runProgram({ wasm, tests, stdin: stdin.value }, (printed) => output.print(printed), signal);
}

async function run(): Promise<void> {
  running?.abort();
  const thisRun = (running = new AbortController());
  // The build checks too, and finds a few errors that a later check would clear.
  clearTimeout(timer);
  output.clear();
  showView("output");
  showStatus("Compiling…");
  const ending = await buildAndRun(thisRun.signal).catch(({ message }: Error) => ({ summary: message, failed: true }));
  if (running !== thisRun) return;
  running = undefined;
  output.flush();
  showStatus(ending?.summary ?? "Stopped", ending?.failed);
}

function stop(): void {
  running?.abort();
  compiler.stop();
}

async function format(): Promise<void> {
  const [asked, { files, path }] = [version, editor];
  const formatted = await compiler
    .request({ kind: "format", files, path })
    .catch(({ message }: Error) => notify(message));
  if (!formatted || asked !== version || path !== editor.path) return;
  notify(formatted.text === undefined ? "This file has a syntax error, so it was not formatted." : "");
  if (formatted.text !== undefined) editor.reformat(formatted.text);
}

function shortcutFor({ key, code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): (() => unknown) | undefined {
  if (shiftKey && altKey && code === "KeyF") return format;
  if (!ctrlKey && !metaKey) return undefined;
  return key === "Enter" ? run : key === "." && running ? stop : undefined;
}

// On the way down, before the editor gives these keys meanings of its own.
addEventListener(
  "keydown",
  (event) => {
    const action = shortcutFor(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  },
  { capture: true },
);
byId("run").addEventListener("click", run);
stopButton.addEventListener("click", stop);
byId("format").addEventListener("click", format);
byId("share").addEventListener("click", () => projects.share(project()));
byId("dismiss").addEventListener("click", () => notify(""));
modeMenu.addEventListener("change", () => {
  projects.saveIfDraft(project());
  changed(0);
});
stdin.addEventListener("input", () => projects.save(project()));
onTab(byId("files"), showFile);
onTab(byId("views"), (name) => {
  showView(name);
  if (byId("listing").hidden) return;
  showListing("// Compiling…");
  refresh();
});
showView(view);
await projects.start();
