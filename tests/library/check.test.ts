import { expect, test } from "@jest/globals";
import { library } from "../../driver/library.ts";
import { check } from "../../driver/pipeline.ts";
import { memoryFiles, sourceHost } from "../../driver/sources.ts";
import { LIBRARY_PACKAGE } from "../../frontend/names/declarations.ts";
import { render } from "../support/run.ts";

// A user's build checks only the bodies that it uses, so this is where the rest are.
test.each([...library.keys()])("%s has no errors or warnings", (name) => {
  const entry = { id: name, path: name, package: LIBRARY_PACKAGE, contents: "" };
  expect(render(check(entry, sourceHost(memoryFiles({}))))).toBe("");
});
