import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { format } from "../../tools/format/format.ts";
import { project, sorrel } from "../support/cli.ts";

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

test("the steps that it prints run the program and its test, which are formatted and give no warning", () => {
  const folder = project();
  const name = `Ada's "Café" $HOME`;
  const { code, stdout } = sorrel(folder, ["init", name], { env: { PATH: "" } });
  expect(code).toBe(0);
  const steps = `exec 2>&1\n${stdout.split("Next:\n")[1]}`;
  const env = { ...process.env, XDG_CACHE_HOME: project(), NO_COLOR: "1" };
  expect(execFileSync("sh", ["-ec", steps], { cwd: folder, env, encoding: "utf8", timeout: 100_000 })).toBe(
    "Hello, world!\nok   main.sor: a greeting has the name in it\n1 passed, 0 failed\n",
  );
  const text = readFileSync(join(folder, name, "main.sor"), "utf8");
  expect(format({ path: "main.sor", text }).text).toBe(text);
  expect(manifestIn(join(folder, name)).name).toBe("ada-s-cafe-home");
  expect(Object.keys(manifestIn(join(folder, name))).filter((key) => /dependencies/i.test(key))).toEqual([]);
});

test("what exists is kept and named, even a link that leads nowhere", () => {
  const folder = project({ "package.json": "{ mine", "node_modules/.bin/sorrel": "" });
  symlinkSync("elsewhere.sor", join(folder, "main.sor"));
  expect(sorrel(folder, ["init"])).toEqual({
    code: 0,
    stderr: "",
    stdout: `kept    main.sor, which already exists
kept    package.json, which already exists
created .gitignore

Next:
  npx sorrel run main.sor
  npx sorrel test
`,
  });
  expect(readFileSync(join(folder, "package.json"), "utf8")).toBe("{ mine");
  expect(existsSync(join(folder, "elsewhere.sor"))).toBe(false);
});

test("a name with no Latin letter still gives a package", () => {
  const folder = project();
  expect(sorrel(folder, ["init", "deep/日本語"]).code).toBe(0);
  expect(manifestIn(join(folder, "deep/日本語")).name).toBe("app");
});

test("a file in the folder's place is an error", () => {
  const folder = project({ app: "mine" });
  const stderr = "error: cannot make the folder app: a file is in the way\n";
  expect(sorrel(folder, ["init", "app"])).toEqual({ code: 2, stdout: "", stderr });
  expect(readdirSync(folder)).toEqual(["app"]);
});
