import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "@jest/globals";
import { lowerToIr } from "../driver/pipeline.ts";
import { severityOf } from "../frontend/diagnostic.ts";
import { positionAt } from "../frontend/source.ts";
import { casesIn, ROOT } from "./support/cases.ts";
import { open, render } from "./support/run.ts";

/** Every error must be marked; a warning need not be, unless the file marks one of its kind. */
test.each(casesIn("tests/errors"))("%s", (_, path) => {
  const wanted = readFileSync(path, "utf8")
    .split("\n")
    .flatMap((text, index) =>
      [...text.matchAll(/\/\/ (error|warning): ([a-z-]+)/g)].map(
        (match) => `line ${index + 1}: ${match[1]} ${match[2]}`,
      ),
    );
  const [entry, host] = open({ path });
  const diagnostics = lowerToIr({ ...entry, path: basename(path) }, host, { mode: "dev" }).diagnostics.filter(
    (each) => severityOf(each) === "error" || wanted.some((mark) => mark.endsWith(` ${each.code}`)),
  );
  const found = diagnostics.map(
    (each) => `line ${positionAt(each.file, each.span.start).line}: ${severityOf(each)} ${each.code}`,
  );
  expect(found).toEqual(wanted);
  expect(
    render(diagnostics)
      .replaceAll(ROOT, "")
      .replace(/ *\/\/ (error|warning): .*/g, ""),
  ).toMatchSnapshot();
});
