import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { application, node } from "./node.ts";

const REGISTER = ["--import", "sorrel/register", "app.js"];

test("imports a .sor file, builds it once, and again when a file that it imports changes", () => {
  const folder = application({
    "app.js":
      'import { load, loadSync } from "./my géo/geo.sor";\nconsole.log((await load()).scale(2), loadSync().scale(3));',
    "my géo/geo.sor": 'import { FACTOR } from "./factor"\nexport fn scale(x: i32) -> i32 { let spare = 1; x * FACTOR }',
    "my géo/factor.sor": "pub const FACTOR = 10",
  });
  expect(node(folder, REGISTER)).toEqual({
    code: 0,
    stdout: "20 30\n",
    stderr: expect.stringContaining("warning[unused]"),
  });
  expect(node(folder, REGISTER)).toEqual({ code: 0, stdout: "20 30\n", stderr: "" });
  writeFileSync(join(folder, "my géo/factor.sor"), "pub const FACTOR = 7");
  expect(node(folder, ["app.js"], { NODE_OPTIONS: "--import sorrel/register" })).toMatchObject({
    code: 0,
    stdout: "14 21\n",
  });
});

test("a compile error fails the import, and shows the source", () => {
  const folder = application({
    "app.js": 'await import("./bad.sor").catch((error) => console.log(error.name));\nawait import("./bad.sor");',
    "bad.sor": "export fn one() -> i32 {\n  true\n}",
  });
  const { code, stdout, stderr } = node(folder, REGISTER);
  expect([code, stdout]).toEqual([1, "SyntaxError\n"]);
  expect(stderr).toMatch(/error\[type-mismatch\].*\n.*bad\.sor:2:3\n.*\n2 \| {3}true/);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("under --inspect, the debugger is given the source map", () => {
  const folder = application({
    "app.js": `import { Session } from "node:inspector";
      import { load } from "./geo.sor";
      const session = new Session();
      session.connect();
      session.on("Debugger.scriptParsed", async ({ params: { url, sourceMapURL } }) => {
        if (url.startsWith("wasm:") && sourceMapURL) console.log(...JSON.parse(atob(sourceMapURL.split(",")[1])).sources);
      });
      session.post("Debugger.enable");
      await load();`,
    "geo.sor": "export fn double(x: i32) -> i32 { x * 2 }",
  });
  expect(node(folder, ["--inspect=127.0.0.1:0", ...REGISTER])).toMatchObject({ code: 0, stdout: "geo.sor\n" });
});
