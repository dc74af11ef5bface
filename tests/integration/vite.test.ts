import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ROOT } from "../support/cases.ts";
import { save } from "../support/cli.ts";
import { afterTest, browserTest, pageFor, serve, visit } from "./browser.ts";
import { application, ENV, node, printedBy, typeErrors } from "./node.ts";

const GEO = {
  "geo.sor": 'import { FACTOR } from "./factor"\nexport fn scale(x: i32) -> i32 { x * FACTOR }\n',
  "factor.sor": "pub const FACTOR = 10\n",
};

function viteApplication(files, options = {}) {
  const folder = application({
    "vite.config.js": `import sorrel from "sorrel/vite";\nexport default { plugins: [sorrel(${JSON.stringify(options)})] };`,
    ...files,
  });
  symlinkSync(join(ROOT, "node_modules/vite"), join(folder, "node_modules/vite"), "junction");
  return folder;
}

function viteBuild(folder, ...flags) {
  const result = node(folder, ["node_modules/vite/bin/vite.js", "build", ...flags]);
  if (result.code !== 0) throw new Error(result.stderr);
  return result;
}

async function devServer(folder) {
  const script = `import { createServer } from "vite";
    const server = await createServer({ logLevel: "silent", server: { host: "127.0.0.1", port: 0 } });
    console.log((await server.listen()).resolvedUrls.local[0]);`;
  const options = { cwd: folder, env: ENV, stdio: ["ignore", "pipe", "inherit"], timeout: 120_000 };
  const child = spawn(process.execPath, ["--input-type=module", "--eval", script], options);
  afterTest(() => child.kill());
  return String((await once(child.stdout, "data"))[0]).trim();
}

browserTest("the dev server reloads as sources change, shows errors, and recovers from them", async () => {
  const folder = viteApplication({
    "geo.sor": GEO["geo.sor"],
    "index.html": pageFor("main.js"),
    "main.js":
      'import { load } from "./geo.sor";\ndocument.querySelector("output").value = `=${(await load()).scale(2)};`;',
  });
  const { page, shows } = await visit(await devServer(folder));
  const overlay = page.locator("vite-error-overlay");
  const overlayShows = (text) => overlay.getByText(text).first().waitFor();

  await overlayShows("error[import-not-found]");
  save(folder, "factor.sor", GEO["factor.sor"]);
  await shows("=20;");
  save(folder, "factor.sor", "pub const FACTOR = 11\n");
  await shows("=22;");

  save(folder, "factor.sor", "\npub const FACTOR: i32 = true\n");
  await overlayShows("error[type-mismatch]");
  expect(await overlay.locator(".file").textContent()).toContain("factor.sor:2:25");
  expect(await overlay.locator(".frame").textContent()).toContain("2 | pub const FACTOR: i32 = true");
  save(folder, "factor.sor", "pub const FACTOR = 12\n");
  await shows("=24;");
  expect(await overlay.count()).toBe(0);

  save(folder, "geo.sor", "export fn scale(x: i32) -> i32 { -x }\nexport fn added() {}\n");
  await shows("=-2;");
  expect(readFileSync(join(folder, "geo.d.sor.ts"), "utf8")).toContain("added(");
});

browserTest("a build runs under a base path, in workers too, with its source map beside the module", async () => {
  const folder = viteApplication({
    ...GEO,
    "index.html": pageFor("main.js"),
    "worker.js": 'import { load } from "./geo.sor";\nload().then((geo) => postMessage(geo.scale(3)));',
    "main.js": `import { load } from "./geo.sor";
      import text from "./factor.sor?raw";
      const geo = await load();
      new Worker(new URL("./worker.js", import.meta.url), { type: "module" }).onmessage = ({ data }) => {
        document.querySelector("output").value = [geo.scale(2), data, text].join();
      };`,
  });
  // On a busy machine Vite also remarks on how long plugins took.
  expect(viteBuild(folder, "--sourcemap", "--base", "/dist/").stderr).not.toMatch(/geo|import\.meta|sourcemap/i);
  const { shows, problems } = await visit(`${await serve(folder)}dist/`);
  await shows("20,30,pub const FACTOR");
  expect(problems).toEqual([]);

  const assets = join(folder, "dist/assets");
  const modules = readdirSync(assets).filter((name) => name.endsWith(".wasm"));
  expect(modules).toEqual([expect.stringMatching(/^geo-.+\.wasm$/)]);
  const [link] = WebAssembly.Module.customSections(
    new WebAssembly.Module(readFileSync(join(assets, modules[0]))),
    "sourceMappingURL",
  );
  expect(JSON.parse(readFileSync(join(assets, Buffer.from(link, 1).toString()), "utf8")).sources).toEqual(["geo.sor"]);
});

browserTest("the compiler itself can be bundled", async () => {
  const folder = viteApplication({
    "index.html": pageFor("main.js"),
    "main.js": `import { compile } from "sorrel";
      compile({ entry: "geo.sor", files: ${JSON.stringify(GEO)}, mode: "dev" }).then(async ({ wasm }) => {
        document.querySelector("output").value = \`=\${(await WebAssembly.instantiate(wasm)).instance.exports.scale(4)};\`;
      });`,
  });
  viteBuild(folder, "--minify", "false");
  await (await visit(await serve(join(folder, "dist")))).shows("=40;");
});

browserTest("the example page has sound types, and grows a pattern", async () => {
  const folder = viteApplication({});
  const isSource = (path) => !/(?:dist|node_modules|vite\.config\.ts|\.d\.sor\.ts)$/.test(path);
  cpSync(join(ROOT, "examples/reaction_diffusion"), folder, { recursive: true, filter: isSource });
  viteBuild(folder);
  expect(typeErrors(folder)).toBe("");
  const { page, shows, problems } = await visit(await serve(join(folder, "dist")));
  await shows(/step \d{3}/);
  const colours = await page.evaluate(() => {
    const { data } = document.querySelector("canvas").getContext("2d").getImageData(0, 0, 256, 256);
    return new Set(new Uint32Array(data.buffer)).size;
  });
  expect(colours).toBeGreaterThan(200);
  expect(problems).toEqual([]);
});

test("a server can import a module, in development and when built, and its own declarations are kept", () => {
  const own = 'export * from "./elsewhere.mjs";\n';
  const folder = viteApplication({
    ...GEO,
    "geo.d.sor.ts": own,
    "server.js": 'import { load } from "./geo.sor";\nexport const answer = (await load()).scale(5);',
  });
  const script = `import { build, createServer } from "vite";
    const server = await createServer({ logLevel: "warn", server: { middlewareMode: true, ws: false } });
    console.log((await server.ssrLoadModule("/server.js")).answer);
    await server.close();
    await build({ logLevel: "warn", build: { ssr: "server.js" } });
    console.log((await import("./dist/server.js")).answer);`;
  expect(printedBy(folder, script)).toBe("50\n50\n");
  expect(readFileSync(join(folder, "geo.d.sor.ts"), "utf8")).toBe(own);
});

test("inline lets loadSync go without bytes, and types: false writes nothing", () => {
  const main = 'import { loadSync } from "./geo.sor";\nconsole.log(loadSync().scale(6));';
  const folder = viteApplication({ ...GEO, "main.js": main }, { inline: true, types: false, mode: "dev" });
  viteBuild(folder, "--ssr", "main.js");
  expect(node(folder, ["dist/main.js"]).stdout).toBe("60\n");
  expect(readdirSync(folder)).not.toContain("geo.d.sor.ts");
});

test("a compile error fails the build, and a wrong option the configuration", () => {
  const files = {
    "index.html": pageFor("main.js"),
    "main.js": 'import "./bad.sor";',
    "bad.sor": "export fn f() -> i32 { true }",
  };
  expect(() => viteBuild(viteApplication(files))).toThrow(/error\[type-mismatch\][^]*1 \| export fn f/);
  expect(() => viteBuild(viteApplication(files, { mode: "fast" }))).toThrow('sorrel/vite: mode must be "dev"');
});
