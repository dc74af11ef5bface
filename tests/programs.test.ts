import { test } from "@jest/globals";
import { casesIn, expectCase } from "./support/cases.ts";

test.each(casesIn("tests/programs"))("%s", (_, path) => expectCase(path));
