import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { eachMapping, originalPositionFor, sourceContentFor, TraceMap } from "@jridgewell/trace-mapping";
import { buildModule } from "../../driver/artifacts.ts";
import { lowerToIr } from "../../driver/pipeline.ts";
import { ROOT } from "../support/cases.ts";
import { project } from "../support/cli.ts";
import { buildSource, open } from "../support/run.ts";
import { printedBy } from "./node.ts";

const files = {
  "app/main.sor": `import { descend, SCALE } from "../lib/wälk \\"1\\""
export fn outer(n: i32) -> i32 {
  let sorted = [n * SCALE, 2, 1].sorted()
  let steps = "😀".len() + descend(n)
  steps + sorted[0]
}
`,
  'lib/wälk "1".sor': `extern fn probe(n: i32) -> i32
pub fn descend(n: i32) -> i32 {
  if n == 0 {
    return probe(n) + 1
  }
  3 * descend(n - 1) ^ n
}
pub const SCALE = 3 * 7
`,
  "main.sor": "",
};
const LIBRARY = '../lib/wälk "1".sor';

async function built(options) {
  const [, host] = open({ files });
  const entry = { id: "app/main.sor", path: "app/main.sor", package: "", contents: files["app/main.sor"] };
  const { output, diagnostics } = await buildModule(entry, host, { wasmFile: "my app.wasm", verify: true, ...options });
  expect(diagnostics).toEqual([]);
  return output;
}

function sectionText(wasm, name) {
  return WebAssembly.Module.customSections(new WebAssembly.Module(wasm), name).map((bytes) =>
    Buffer.from(bytes).toString(),
  );
}

/** The Wasm frames that V8 reports while `outer(1)` is inside `probe`, innermost first. */
function framesAtProbe({ wasm, js, sourceMap }) {
  const stack = printedBy(
    project({ "my app.wasm": wasm, "app.mjs": js }),
    `import { load } from "./app.mjs";
    (await load({ imports: { probe: () => (console.log(new Error().stack), 0) } })).outer(1);`,
  );
  const map = new TraceMap(sourceMap);
  return [...stack.matchAll(/at (\S+) \(wasm:.*:0x(\w+)\)/g)].map(([, name, offset]) => {
    const { source, line, column } = originalPositionFor(map, { line: 1, column: parseInt(offset, 16) });
    return `${name} ${source}:${line}:${column}`;
  });
}

describe.each(["dev", "release", "size"])("a %s build", (mode) => {
  test("leads a V8 stack trace to the calls in the source", async () => {
    const frames = framesAtProbe(await built({ mode, debug: "beside" }));
    expect(frames.slice(0, 3)).toEqual([
      `descend ${LIBRARY}:4:11`,
      `descend ${LIBRARY}:6:6`,
      // The emoji is two UTF-16 units wide.
      "outer main.sor:4:27",
    ]);
  });

  test("has the same code with a map as without", async () => {
    const program = { path: join(ROOT, "examples/derivatives.sor") };
    const plain = await buildSource(program, { mode });
    const mapped = await buildSource(program, { mode, sourceMap: true });
    expect(plain.sourceMap).toBeUndefined();
    expect(Buffer.compare(plain.wasm, mapped.wasm)).toBe(0);

    // Each position lies in the code, and on something in the source.
    const map = new TraceMap(mapped.sourceMap);
    const lines = new Map(map.sources.map((source) => [source, sourceContentFor(map, source).split("\n")]));
    const ownLines = new Set();
    eachMapping(map, ({ generatedColumn, source, originalLine, originalColumn }) => {
      if (source === "derivatives.sor") ownLines.add(originalLine);
      if (generatedColumn >= mapped.wasm.length) throw new Error(`offset ${generatedColumn} is past the end`);
      if (source !== null && !lines.get(source)[originalLine - 1]?.[originalColumn]?.trim())
        throw new Error(`nothing is at ${source}:${originalLine}:${originalColumn}`);
    });
    expect(ownLines.size).toBeGreaterThan(15);
  });
});

test("the map holds every source, and marks the library's as ones to skip", async () => {
  const map = JSON.parse((await built({ mode: "dev", debug: "beside" })).sourceMap);
  const own = map.sources.filter((_, index) => !map.ignoreList.includes(index));
  expect(own.sort()).toEqual([LIBRARY, "main.sor"]);
  expect(map.sourcesContent[map.sources.indexOf("main.sor")]).toBe(files["app/main.sor"]);
  expect(map.sourcesContent[map.sources.indexOf("std/prelude/sort.sor")]).toMatch(/fn sort/);
});

test("a constant that is written in place takes the position of its use", async () => {
  const lines = new Set();
  eachMapping(new TraceMap((await built({ mode: "dev", debug: "beside" })).sourceMap), ({ source, originalLine }) => {
    if (source === "main.sor") lines.add(originalLine);
  });
  expect([...lines].filter((line) => line > 2).sort()).toEqual([3, 4, 5]);
});

test("the module links to a map beside it, or holds it", async () => {
  const beside = await built({ mode: "release", debug: "beside" });
  expect(sectionText(beside.wasm, "sourceMappingURL")).toEqual(["\x11my%20app.wasm.map"]);
  const inside = await built({ mode: "release", debug: "inside" });
  const [base64] = sectionText(inside.wasm, "sourceMappingURL")[0].match(/(?<=data:application\/json;base64,).*/);
  expect(Buffer.from(base64, "base64").toString()).toBe(beside.sourceMap);
});

test("without a map, a release has no names or link, and the IR no positions", async () => {
  const { wasm } = await built({ mode: "release" });
  expect([sectionText(wasm, "name"), sectionText(wasm, "sourceMappingURL")]).toEqual([[], []]);
  const { program } = lowerToIr(...open(readFileSync(join(ROOT, "examples/sudoku.sor"), "utf8")), { mode: "release" });
  const users = [...program.functions.values()]
    .flatMap(({ blocks }) => blocks)
    .flatMap((block) => [...block.instructions, block.terminator]);
  expect(users.filter(({ at }) => at)).toEqual([]);
});
