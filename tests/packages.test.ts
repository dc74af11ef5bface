import { expect, test } from "@jest/globals";
import { check } from "../driver/pipeline.ts";
import { interpretSource, open } from "./support/run.ts";

const PACKAGES = {
  "node_modules/@geo/shapes/package.json": '{ "sorrel": "src/index.sor" }',
  "node_modules/@geo/shapes/src/index.sor": `pub import { Area } from "area"
    pub record Square(side: i32)
    impl Square { pub fn name(self) -> str { "theirs" } }
    impl Area for Square { fn area(self) -> i32 { self.side * self.side } }
    impl i32 { pub fn squared(self) -> i32 { self * self } }`,
  "node_modules/@geo/shapes/extra.sor": "pub const SIDES = 4",
  "node_modules/area/package.json": '{ "sorrel": "./area" }',
  "node_modules/area/area.sor": "pub trait Area { fn area(self) -> i32 }",
  "node_modules/plain/package.json": '{ "main": "index.js" }',
  "node_modules/broken/package.json": "{",
};

const withMain = (source, others = {}) => ({ files: { ...PACKAGES, ...others, "main.sor": source } });
const messages = (program) => check(...open(program)).map(({ code, message }) => `${code}: ${message}`);

test("packages are found from any folder, with their own dependencies, and one's own methods win over theirs", () => {
  const deep = 'pub import { SIDES } from "@geo/shapes/extra"';
  const source = `import { Area, Square } from "@geo/shapes"
    import { SIDES } from "./lib/deep"
    impl Square { fn name(self) -> str { "mine" } }
    fn main() { println((Square(SIDES).area(), Square(1).name(), 3.squared())) }`;
  expect(interpretSource(withMain(source, { "lib/deep.sor": deep })).stdout).toBe('(16, "mine", 9)\n');
});

test("an impl must be in the package of its trait or of its type", () => {
  const source = `import { Area } from "area"
    record Mine
    impl Area for [Mine] { fn area(self) -> i32 { 0 } }
    impl Area for str { fn area(self) -> i32 { 0 } }`;
  expect(messages(withMain(source))).toEqual([
    expect.stringMatching(/^conflicting-impl: an impl of `Area` must be in the package/),
  ]);
});

test("a method on a foreign type, or of a trait, needs its module or trait imported", () => {
  const source = 'import { make } from "./b"\nfn main() { make().area(); 3.squared() }';
  const b = 'import { Square } from "@geo/shapes"\npub fn make() -> Square { Square(1) }';
  expect(check(...open(withMain(source, { "b.sor": b }))).map(({ hint }) => hint)).toEqual([
    "import `Area` from node_modules/area/area.sor, which declares it",
    "import anything from node_modules/@geo/shapes/src/index.sor, which declares it",
  ]);
});

test.each([
  ["absent", "no package `absent` is installed"],
  ["plain", "it is not a Sorrel package"],
  ["broken", "its package.json is not valid JSON"],
  ["area/absent", "there is no such file"],
  ["/etc/area", "this is neither a relative path nor a package's name"],
])("importing %s says why it fails", (specifier, why) => {
  expect(messages(withMain(`import { x } from "${specifier}"`))).toEqual([
    `import-not-found: cannot import \`${specifier}\`: ${why}`,
  ]);
});

test("names that go round in re-exports, or come from two stars, are errors", () => {
  const circle = { "a.sor": 'pub import { x } from "./b"', "b.sor": 'pub import { x } from "./a"' };
  expect(messages(withMain('import { x } from "./a"', circle))).toContain(
    "unknown-name: `x` is re-exported, but never defined",
  );
  const twins = { "a.sor": "pub fn x() {}", "b.sor": "pub fn x() {}" };
  expect(messages(withMain('import * from "./a"\nimport * from "./b"\nfn main() { x() }', twins))).toEqual([
    "duplicate-name: more than one `import *` brings `x`",
  ]);
});
