/** `SORREL_RANDOM_BOUNDARIES=200` tries more seeds. */
import { join } from "node:path";
import { expect, jest, test } from "@jest/globals";
import { randomTypes } from "./random-types.ts";
import { buildLibrary } from "./support.ts";

const SEEDS = Array.from({ length: Number(process.env.SORREL_RANDOM_BOUNDARIES ?? 2) }, (_, seed) => seed);
const TYPES_PER_SEED = 15;
const VALUES_PER_TYPE = 20;

/** Equality alone would overlook the order of a map or a set. */
const inOrder = (value) =>
  JSON.stringify(value, (_, part) =>
    part instanceof Map || part instanceof Set ? [...part] : typeof part === "bigint" ? `${part}` : part,
  );

test.each(SEEDS)("random values of random types cross unchanged, and nothing leaks: seed %i", async (seed) => {
  const { declarations, anyType, spoil } = randomTypes(seed);
  const types = Array.from({ length: TYPES_PER_SEED }, (_, i) => anyType(i % 4));
  // Two mistakes could cancel in a round trip, so each type also has a value that Sorrel makes itself.
  const literals = types.map((type) => type.value(3));
  const functions = types.map(
    ({ text }, i) => `export fn same${i}(x: ${text}) -> ${text} { x }
      export fn via${i}(x: ${text}, f: (${text}) -> ${text}) -> ${text} { f(x) }
      export fn literal${i}() -> ${text} { ${literals[i].source} }`,
  );
  const options = { mode: ["dev", "release", "dev", "size"][seed % 4], checkLeaks: true, stats: true };
  const { folder, wasm } = await buildLibrary([...declarations, ...functions].join("\n"), options);

  const instantiate = jest.spyOn(WebAssembly, "instantiate");
  const m = await (await import(join(folder, "lib.mjs"))).load({ wasm });
  const { exports } = await instantiate.mock.results[0].value;
  instantiate.mockRestore();

  for (const [i, type] of types.entries()) {
    expect([type.text, m[`literal${i}`]()]).toEqual([type.text, literals[i].js]);
    for (let round = 0; round < VALUES_PER_TYPE; round++) {
      const { js } = type.value(round % 6);
      const results = [m[`same${i}`](js), m[`via${i}`](js, (x) => x)];
      expect([type.text, ...results]).toEqual([type.text, js, js]);
      expect(inOrder(results)).toBe(inOrder([js, js]));
      expect(() => m[`same${i}`](spoil(js))).toThrow(new RegExp(`^same${i}: x.* must be`));
    }
    expect([type.text, exports["sorrel:frees"].value]).toEqual([type.text, exports["sorrel:allocations"].value]);
  }
});
