/** What works in a browser with no bundler at all. */
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@jest/globals";
import { ROOT } from "../support/cases.ts";
import { sorrel } from "../support/cli.ts";
import { browserTest, pageFor, serve, visit } from "./browser.ts";
import { application } from "./node.ts";

browserTest("a built module runs in a page and in a worker, and a debugger can find its source", async () => {
  const folder = application({
    "geo.sor": 'export fn halve(n: i32) -> i32 {\n  assert(n % 2 == 0)\n  println(f"halving {n}")\n  n / 2\n}',
    "index.html": pageFor("main.js"),
    "worker.js": 'import { load } from "./dist/geo.mjs";\npostMessage((await load()).halve(8));',
    "main.js": `import { load, SorrelPanic } from "./dist/geo.mjs";
      const seen = [];
      const geo = await load({ stdout: (text) => seen.push(text.trim()) });
      seen.push(geo.halve(42));
      try { geo.halve(1); } catch (error) { seen.push(error instanceof SorrelPanic, error.line); }
      new Worker("worker.js", { type: "module" }).onmessage = ({ data }) => {
        document.querySelector("output").value = [...seen, data].join();
      };`,
  });
  expect(sorrel(folder, ["build", "geo.sor", "--source-map"]).code).toBe(0);
  const { page, shows, problems } = await visit(await serve(folder));
  await shows("halving 42,21,true,2,4");
  expect(problems).toEqual([]);

  const devTools = await page.context().newCDPSession(page);
  const scripts = [];
  devTools.on("Debugger.scriptParsed", (script) => scripts.push(script));
  await devTools.send("Debugger.enable");
  const { url, sourceMapURL } = scripts.find((script) => script.url.endsWith("geo.wasm"));
  const map = await page.evaluate(async (at) => (await fetch(at)).json(), new URL(sourceMapURL, url).href);
  expect(map.sources).toContain("geo.sor");
});

browserTest("the compiler runs in a page, and so does what it builds", async () => {
  const imports = { sorrel: "/node_modules/sorrel/dist/browser.js", binaryen: "/node_modules/binaryen/index.js" };
  const folder = application({
    "index.html": pageFor("main.js", `<script type="importmap">${JSON.stringify({ imports })}</script>`),
    "main.js": `import { compile } from "sorrel";
      const bad = await compile({ entry: "a.sor", files: { "a.sor": "fn main() { 1 + true }" } });
      const { js, wasm } = await compile({ entry: "a.sor", files: { "a.sor": "fn main() { println([3, 1, 2].sorted()) }" } });
      const { load } = await import(URL.createObjectURL(new Blob([js], { type: "text/javascript" })));
      const stdout = (text) => (document.querySelector("output").value = \`\${bad.ok} \${bad.diagnostics[0].severity} \${text}\`);
      (await load({ wasm, stdout })).main();`,
  });
  symlinkSync(join(ROOT, "node_modules/binaryen"), join(folder, "node_modules/binaryen"), "junction");
  const { shows, problems } = await visit(await serve(folder));
  await shows("false error [1, 2, 3]");
  expect(problems).toEqual([]);
});
