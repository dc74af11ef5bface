import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { referenceFiles } from "../../tools/doc/files.ts";
import { describe } from "../../tools/doc/model.ts";
import { librarySubjects } from "../../tools/doc/subjects.ts";
import { ROOT } from "../support/cases.ts";

const subjects = librarySubjects();

test("the pages in docs/library are current (if not, run `npm run docs`), and the overview links to each", () => {
  const folder = join(ROOT, "docs/library");
  const saved = new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  expect(saved).toEqual(referenceFiles(subjects, "markdown"));
  const overview = readFileSync(`${folder}.md`, "utf8");
  expect([...saved.keys()].filter((name) => !overview.includes(`(library/${name})`))).toEqual([]);
});

test("every public item has a /// comment", () => {
  const bare = describe(subjects).modules.flatMap(({ name: module, values, types, traits }) => {
    const inTypes = [...types, ...traits].flatMap(({ declaration, groups }) => [
      ...(declaration ? [declaration] : []),
      ...groups.flatMap(({ methods }) => methods),
    ]);
    return [...values, ...inTypes].filter(({ doc }) => !doc).map(({ name }) => `${module}: ${name}`);
  });
  expect(bare).toEqual([]);
});
