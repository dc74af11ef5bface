import { expect, test } from "@jest/globals";
import { check } from "../driver/pipeline.ts";
import { EXPLANATIONS } from "../frontend/explanations.ts";
import { project, sorrel } from "./support/cli.ts";
import { open } from "./support/run.ts";

const codesOf = (source) => check(...open(source)).map(({ code }) => code);

test.each(Object.entries(EXPLANATIONS).filter(([, { wrong }]) => wrong))(
  "the examples of %s are true",
  (code, { wrong, right }) => {
    expect(codesOf(wrong).filter((found) => found === code || found !== "unused")).toEqual([code]);
    expect(codesOf(right)).toEqual([]);
  },
);

test("`sorrel explain` prints one, lists them, and suggests a near code", () => {
  const explain = (...args) => sorrel(project(), ["explain", ...args]);
  expect(explain("error[lost-write]")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Every type is a value.*Mended:\n\n {4}pub fn/s),
  });
  expect(explain().stdout.split("\n")).toContain("ref-cycle");
  expect(explain("imutable")).toMatchObject({ code: 2, stderr: expect.stringContaining("did you mean `immutable`?") });
});
