import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { compile as compileInBrowser } from "../../driver/browser.ts";
import { sorrel } from "../support/cli.ts";
import { application, printedBy } from "./node.ts";

const files = {
  "src/geo.sor": 'import { square } from "./maths"\nexport fn area(side: f64) -> f64 { square(side) }\n',
  "src/maths.sor": "pub fn square(x: f64) -> f64 {\n  let spare = 1\n  x * x\n}\n",
  "src/wrong.sor": 'fn main() {\n  let n: i32 = "é😀"\n  println(n + missing)\n}\n',
};

describe("in Node", () => {
  const folder = application({
    ...files,
    "deep.sor": `export fn sum(x: i32) -> i32 { ${Array(20_000).fill("x").join(" + ")} }`,
  });
  // One process for all, which also shows that calls may overlap, and that the process ends by itself.
  const results = JSON.parse(
    printedBy(
      folder,
      `import * as sorrel from "sorrel";
      const calls = {
        disk: { entry: "src/geo.sor" },
        memory: { entry: "./src/geo.sor", files: ${JSON.stringify(files)} },
        linked: { entry: "src/geo.sor", mode: "dev", sourceMap: true },
        wrong: { entry: "src/wrong.sor" },
        missing: { entry: "nowhere.sor" },
        notOnDisk: { entry: "src/geo.sor", files: { "src/geo.sor": ${JSON.stringify(files["src/geo.sor"])} } },
        deep: { entry: "deep.sor", mode: "dev" },
        misused: { entry: 1 },
      };
      const results = await Promise.all(Object.entries(calls).map(async ([name, options]) => {
        const result = await sorrel.compile(options).catch((error) => ({ error: String(error) }));
        return [name, { ...result, wasm: result.wasm && Buffer.from(result.wasm).toString("base64") }];
      }));
      console.log(JSON.stringify({ ...Object.fromEntries(results), exports: Object.keys(sorrel) }));`,
    ),
  );
  const instanceOf = ({ wasm }) =>
    new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(wasm, "base64"))).exports;
  const expectFiles = (result, flags) => {
    expect(sorrel(folder, ["build", "src/geo.sor", ...flags]).code).toBe(0);
    const read = (name, encoding = "utf8") => readFileSync(join(folder, "dist", name), encoding);
    expect(result).toMatchObject({
      ok: true,
      wasm: read("geo.wasm", "base64"),
      js: read("geo.mjs"),
      dts: read("geo.d.mts"),
    });
    return read;
  };

  test("the package exports only compile", () => expect(results.exports).toEqual(["compile"]));

  test("gives what the command writes, from the disk or from memory", () => {
    expectFiles(results.disk, []);
    expect(results.memory).toEqual(results.disk);
    expect(instanceOf(results.disk).area(3)).toBe(9);
    expect(results.disk.diagnostics).toMatchObject([
      { severity: "warning", code: "unused", file: "src/maths.sor", line: 2 },
    ]);
    expect(JSON.parse(results.disk.sourceMap).sources).toContain("maths.sor");
  });

  test("sourceMap is --source-map", () => {
    const read = expectFiles(results.linked, ["--dev", "--source-map"]);
    expect(results.linked.sourceMap).toBe(read("geo.wasm.map"));
  });

  test("reports what check --json does", () => {
    const diagnostics = JSON.parse(sorrel(folder, ["check", "--json", "src/wrong.sor"]).stdout);
    expect(diagnostics).toHaveLength(2);
    expect(results.wrong).toEqual({ ok: false, diagnostics });
  });

  test("a file that is not there is a diagnostic", () => {
    const notFound = (file) => ({
      ok: false,
      diagnostics: [{ severity: "error", code: "import-not-found", file, line: 1 }],
    });
    expect(results.missing).toMatchObject(notFound("nowhere.sor"));
    expect(results.notOnDisk).toMatchObject(notFound("src/geo.sor"));
  });

  test("has the command's stack", async () => {
    expect(instanceOf(results.deep).sum(2)).toBe(40_000);
    const onThisStack = await compileInBrowser({
      entry: "a.sor",
      files: { "a.sor": readFileSync(join(folder, "deep.sor"), "utf8") },
    });
    expect(onThisStack).toMatchObject({ ok: false, diagnostics: [{ code: "limit" }] });
  });

  test("checks its options", () =>
    expect(results.misused.error).toBe("TypeError: compile: entry must be a path, but is 1"));
});

test.each([
  [undefined, "options must be an object, but is undefined"],
  ["a.sor", 'options must be an object, but is "a.sor"'],
  [{}, "entry must be a path, but is undefined"],
  [{ entry: "" }, 'entry must be a path, but is ""'],
  [{ entry: "a.sor", mode: "fast" }, 'mode must be "dev", "release" or "size", but is "fast"'],
  [{ entry: "a.sor", files: new Map() }, "files must be a plain object, but is of type Map"],
  [{ entry: "a.sor", files: { "a.sor": null } }, 'files["a.sor"] must be a string, but is null'],
  [{ entry: "a.sor", sourceMap: "yes" }, 'sourceMap must be a boolean, but is "yes"'],
  [{ entry: "a.sor", file: {} }, 'there is no option "file"; the options are entry, files, mode, sourceMap'],
  [{ entry: "a.sor" }, "files must be given, as only Node can read the disk"],
])("%j is a TypeError", async (options, message) => {
  await expect(compileInBrowser(options)).rejects.toStrictEqual(new TypeError(`compile: ${message}`));
});
