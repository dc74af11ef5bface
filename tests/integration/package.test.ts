/** The package as a user gets it: packed, and installed in another folder. */
import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { ROOT } from "../support/cases.ts";
import { project } from "../support/cli.ts";
import { ENV, node, printedBy, typeErrors } from "./node.ts";

const folder = project({
  "package.json": '{ "type": "module" }',
  "hello.sor": 'fn main() { println("hello") }',
  "geo.sor": "export fn double(x: i32) -> i32 { x * 2 }",
  "geo.d.sor.ts": 'export * from "./types/geo.mjs";',
  "app.js": 'import { load } from "./geo.sor";\nconsole.log((await load()).double(21));',
  "uses.ts": `import { compile, type CompileOptions, type CompileResult, type Diagnostic } from "sorrel";
    import "sorrel/register";
    import sorrel, { type SorrelOptions } from "sorrel/vite";
    import { defineConfig } from "vite";
    import { load } from "./geo.sor";

    const result: CompileResult = await compile({ entry: "a.sor", files: {}, mode: "size" } satisfies CompileOptions);
    result.diagnostics satisfies Diagnostic[];
    if (result.ok) await WebAssembly.compile(result.wasm);
    // @ts-expect-error: there may be no module
    result.wasm.length;
    // @ts-expect-error: no such mode
    await compile({ entry: "a.sor", mode: "fast" });

    defineConfig({ plugins: [sorrel(), sorrel({ inline: true } satisfies SorrelOptions)] });
    // @ts-expect-error: no such option
    sorrel({ inlined: true });

    (await load()).double(1) satisfies number;
    // @ts-expect-error: not a number
    (await load()).double("1");`,
});

function npm(cwd, ...args) {
  return execFileSync("npm", args, { cwd, env: ENV, encoding: "utf8", stdio: "pipe", timeout: 110_000 });
}

beforeAll(() => {
  const [{ filename }] = JSON.parse(npm(ROOT, "pack", "--ignore-scripts", "--json", "--pack-destination", folder));
  // The declared dependencies come from this checkout, so that no registry is needed, and an undeclared one is missed.
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const local = Object.keys(dependencies).map((name) => join(ROOT, "node_modules", name));
  npm(folder, "install", "--offline", "--ignore-scripts", "--no-audit", `./${filename}`, ...local);
});

test("the command runs a program", () => {
  expect(npm(folder, "exec", "--offline", "sorrel", "run", "hello.sor")).toBe("hello\n");
});

test("each entry point works, without Vite, and nothing else can be imported", () => {
  const script = `import { compile } from "sorrel";
    import sorrel from "sorrel/vite";
    const hidden = await import("sorrel/dist/cli.js").catch((error) => error.code);
    console.log((await compile({ entry: "geo.sor", mode: "dev" })).ok, sorrel().name, hidden);`;
  expect(printedBy(folder, script)).toBe("true sorrel ERR_PACKAGE_PATH_NOT_EXPORTED\n");
  expect(node(folder, ["--import", "sorrel/register", "app.js"])).toEqual({ code: 0, stdout: "42\n", stderr: "" });
});

test("the types accept right uses and reject wrong ones", () => {
  symlinkSync(join(ROOT, "node_modules/vite"), join(folder, "node_modules/vite"), "junction");
  npm(folder, "exec", "--offline", "--", "sorrel", "build", "geo.sor", "--dev", "-o", "types");
  const flags = "--strict --noEmit --skipLibCheck --allowArbitraryExtensions --noUncheckedSideEffectImports";
  expect(typeErrors(folder, ...flags.split(" "), "--module", "nodenext", "--target", "es2023", "uses.ts")).toBe("");
});
