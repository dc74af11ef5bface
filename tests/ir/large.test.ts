import { expect, test } from "@jest/globals";
import { LARGE_PROGRAMS } from "./large-programs.ts";
import { compile, run } from "./support.ts";

const imports = () => ({ env: { tick: () => 0 } });
const size = (program) =>
  [...program.functions.values()]
    .flatMap(({ blocks }) => blocks)
    .reduce((sum, block) => sum + block.instructions.length + 1, 0);

test.each(Object.entries(LARGE_PROGRAMS))("%s compiles to code of linear size", (name, build) => {
  const n = name.endsWith("literal") ? 20_000 : 1000;
  for (const mode of ["dev", "release"]) {
    const program = compile(build(n), { mode, verify: false });
    expect(run(program, { imports })).toMatchObject({ exitCode: n, leaks: [] });
    expect(size(program)).toBeLessThan(20 * n);
  }
});
