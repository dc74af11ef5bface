import { expect, test } from "@jest/globals";
import { fileURLToPath } from "node:url";
import { ESLint } from "eslint";

const eslint = new ESLint({ cwd: fileURLToPath(new URL("..", import.meta.url)) });

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ["frontend/a.ts", "../ir/b.ts", false],
  ["frontend/types/a.ts", "../source.ts", true],
  ["frontend/a.ts", "ohm-js", false],
  ["frontend/a.ts", "node:fs", false],
  ["frontend/a.ts", "fs/promises", false],
  ["ir/a.ts", "../frontend/b.ts", false],
  ["ir/lower/a.ts", "../../frontend/b.ts", true],
  ["ir/lower/a.ts", "../../backend-wasm/b.ts", false],
  ["ir/a.ts", "binaryen", false],
  ["backend-wasm/a.ts", "binaryen", true],
  ["backend-wasm/a.ts", "../runtime/b.ts", true],
  ["backend-wasm/a.ts", "../frontend/b.ts", false],
  ["backend-wasm/a.ts", "wabt", false],
  ["runtime/a.ts", "../ir/b.ts", false],
  ["driver/a.ts", "node:fs", false],
  ["driver/node.ts", "node:fs", true],
  ["driver/a.ts", "../tools/b.ts", false],
  ["tools/a.ts", "../driver/b.ts", true],
  ["tools/a.ts", "../ir/b.ts", false],
  ["scripts/a.ts", "ohm-js", true],
  ["tests/a.ts", "wabt", true],
])("%s may import %s: %s", async (file, specifier, allowed) => {
  const code = `import "${specifier}"; export * from "${specifier}"; await import("${specifier}");`;
  expect(await brokenRules(file, code)).toEqual(Array(allowed ? 0 : 3).fill("sorrel/layers"));
});

test("only code for Node may touch the process", async () => {
  expect(await brokenRules("frontend/a.ts", "process.exit();")).toEqual(["no-restricted-globals"]);
  expect(await brokenRules("tools/a.ts", "process.exit();")).toEqual([]);
});
