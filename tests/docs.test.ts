import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@jest/globals";
import { check } from "../driver/pipeline.ts";
import { expectMarks, readMarks, ROOT } from "./support/cases.ts";
import { open, render, runSource } from "./support/run.ts";

const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

// A sample whose first line is `// name.sor` can be imported by the others on its page.
const samples = pages.flatMap((page) => {
  const blocks = [...textOf(page).matchAll(/^```sorrel\n((?:\/\/ (\S+\.sor)\n)?.*?)^```/gms)];
  const named = Object.fromEntries(blocks.filter(([, , name]) => name).map(([, source, name]) => [name, source]));
  return blocks.map(({ 1: source, index, input }) => [
    `${page}:${input.slice(0, index).split("\n").length}`,
    source,
    { files: { ...named, "main.sor": source } },
  ]);
});

test.each(samples)("the code at %s compiles without warnings, and prints what it says", async (_, source, program) => {
  expect(render(check(...open(program)))).toBe("");
  if (!/\/\/ => /.test(source)) return;
  const marks = readMarks(source);
  expectMarks(await runSource(program, { mode: "dev", ...marks.input }), marks);
});

function anchorsOf(page) {
  return [...textOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(pages)("the links of %s lead somewhere", (page) => {
  const prose = textOf(page).replace(/^```.*?^```|`[^`\n]*`/gms, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
