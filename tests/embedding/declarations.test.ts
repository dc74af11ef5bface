import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import ts from "typescript";
import { ROOT } from "../support/cases.ts";
import { buildLibrary } from "./support.ts";

/** Each line that is marked `wrong` must be rejected, and no other. */
const USES = {
  values: `import { load, loadSync, SorrelPanic, type Level, type Point, type Shape, type ShapeInput } from "./lib.mjs";
    const m = await load();
    const p: Point = { x: 1, y: 2 };
    const frozen: ShapeInput = { tag: "Polygon", values: [[p]] } as const;
    const shape: Shape | undefined = m.grow(frozen);
    if (shape?.tag === "Circle") m.grow({ ...shape, radius: shape.radius });
    const level: Level = m.flip("Low");
    const widest: [number, bigint, number] = m.widest();
    const doubled: Int32Array = m.doubled([m.or_zero(null)]);
    const pixels: Uint8Array = m.inverted({ width: 1, pixels: new Uint8ClampedArray(1) }).pixels;
    const lengths: Map<string, number> = m.lengths(["a"]);
    const parsed = m.number("1");
    const either: number | string = parsed.ok ? parsed.value : parsed.error;
    m.odd([1], {}, { name: "a" }, { row: 1, column: 2 });
    m.classify({ name: "a" });
    m.total(1n, 2n);
    m.scale([1], m.$memory.buffer.byteLength);
    const lineOf = (error: unknown): number | undefined => (error instanceof SorrelPanic ? error.line : 0);
    m.flip("Middle"); // wrong
    m.same_i64(1); // wrong
    m.grow({ tag: "Circle", centre: { x: 1 }, radius: 1 }); // wrong
    m.grow({ tag: "Nothing" }).tag; // wrong
    m.doubled(new Float32Array()); // wrong
    m.scale([1] as readonly number[], 1); // wrong
    m.nested(1); // wrong
    m.classify([1, 2, 3]); // wrong
    m.shared(["a"], new Set()); // wrong
    parsed.value; // wrong
    m.absent(); // wrong
    loadSync({}); // wrong`,
  host: `import { load, type Counter, type Imports } from "./lib.mjs";
    declare const rest: Imports;
    const m = await load({ imports: { ...rest, log: console.log, set_text: (node: HTMLElement, text) => (node.title = text) } });
    using counter: Counter = m.Counter.create(1);
    counter.absorb(counter);
    using add = m.compose([m.adder(1), (n) => n * 2]);
    const kept: string[] = m.keep(["a"], (word) => word.length > add(1));
    const valueOf = (value: unknown): number => (value instanceof m.Counter ? value.value() : 0);
    await load(); // wrong
    await load({ imports: { find: rest.find } }); // wrong
    await load({ imports: { ...rest, widen: () => "1" } }); // wrong
    new m.Counter(); // wrong
    counter.absorb(m.id(1n)); // wrong
    m.items({ free() {}, [Symbol.dispose]() {} }); // wrong
    m.keep(["a"], (word: number) => true); // wrong
    add("1"); // wrong`,
  recursive: `import { load, type Tree_i32 } from "./lib.mjs";
    const m = await load();
    const size = (tree: Tree_i32): number => (tree.tag === "Leaf" ? 0 : size(tree.left) + 1 + size(tree.right));
    m.same_chain({ next: m.same_chain({}) });
    m.same_json(m.same_json({ tag: "Null" }));
    m.same_tree({ tag: "Node", left: { tag: "Leaf" }, value: "1", right: { tag: "Leaf" } }); // wrong`,
  names: `import { load, SorrelPanic, type Error as Own, type Instance } from "./lib.mjs";
    const m: Instance = await load({ imports: { delete: (n) => n }, wasm: new Response() });
    const own = (error: Own): number => m.__proto__(error).größe + m.Response.new(1)['a "b"']();
    const message = (panic: SorrelPanic): string => panic.message;
    m.class(1, 2, 3, 4, 5);
    m.new({ class: new Map([["a", { bytes: new Uint8Array() }]]), new: [new Set()] }, { tag: "Object" });
    m.new(); // wrong`,
};

test("`tsc --strict` accepts right uses of the declarations, and rejects wrong ones", async () => {
  const wanted = [];
  const files = [];
  for (const [name, text] of Object.entries(USES)) {
    const { folder } = await buildLibrary({ path: join(ROOT, `tests/embedding/cases/${name}.sor`) }, { verify: false });
    files.push(join(folder, "use.mts"));
    writeFileSync(files.at(-1), text);
    wanted.push(...text.split("\n").filter((line) => line.endsWith("// wrong")));
  }
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
    skipDefaultLibCheck: true,
  };
  const found = ts.getPreEmitDiagnostics(ts.createProgram(files, options)).map(({ file, start, messageText }) => {
    const line = file.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return line.endsWith("// wrong") ? line : `${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
  expect(new Set(found)).toEqual(new Set(wanted));
});

test("doc comments are carried over", async () => {
  const { dts } = await buildLibrary(`/// A place.
    pub record Point(
      /// Across */ the page.
      x: f64
    )
    pub enum Level {
      /// Quiet.
      Low
      High
    }
    /// Kept inside.
    export opaque record Index(points: [Point])
    impl Index {
      /// Adds a point.
      ///
      /// It may be any.
      export fn add(mut self, point: Point, level: Level) { self.points.push(point) }
    }
    /// Says it.
    extern fn log(line: str)`);
  expect(dts).toContain("/** A place. */\nexport interface Point {\n  /** Across *\\/ the page. */\n  x: number;\n}");
  expect(dts).toContain('export type Level =\n  /** Quiet. */\n  | "Low"\n  | "High";');
  expect(dts).toContain("/** Kept inside. */\ndeclare class Index");
  expect(dts).toContain(
    "  /**\n   * Adds a point.\n   *\n   * It may be any.\n   */\n  add(point: Point, level: Level): void;",
  );
  expect(dts).toContain("  /** Says it. */\n  log?(line: string): void;");
});
