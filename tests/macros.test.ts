import { expect, test } from "@jest/globals";
import { printStage } from "../driver/artifacts.ts";
import { check } from "../driver/pipeline.ts";
import { interpretSource, open } from "./support/run.ts";

const MACROS = `import { Item, Tokens } from "std/syntax"
pub trait Named { fn name(self) -> str }
const USES = Ref(0)
pub macro fn square(input: Tokens) -> Tokens { quote { $input * $input } }
pub macro fn count(_input: Tokens) -> Tokens { USES.update(_ + 1); quote { $(USES.get()) } }
pub macro fn same(item: Item) -> Tokens { item.tokens }
#[derives(Named)] macro fn named(item: Item) -> Tokens { quote { impl Named for $(item.ident) { fn name(self) -> str { $(item.name) } } } }`;

const using = (source, macros = MACROS) => ({
  files: { "main.sor": `import * from "./macros"\n${source}`, "macros.sor": macros },
});

test("the expanded source keeps what the user wrote, and means the same", async () => {
  const program = using(
    "// kept\n#same record A derives Named\nfn main() { println((A.name(), 2 * @square(1 + @count()))) }",
  );
  const { text } = await printStage("expanded", ...open(program), { mode: "dev" });
  expect(text).toBe(`import * from "./macros"
// kept
 record A derives Named

impl Named for A { fn name(self) -> str { "A" } }
fn main() { println((A.name(), 2 * ((1 + (1)) * (1 + (1))))) }`);
  expect(interpretSource(program).stdout).toBe('("A", 8)\n');
});

test("a panic in code that passed through a macro names the user's own line", () => {
  expect(interpretSource(using("#same\nfn main() {\n  let n = 0\n  println(@square(1 / n))\n}")).stderr).toContain(
    "at main.sor:5:19",
  );
});

test("a macro whose file imports its user is refused", () => {
  const [diagnostic] = check(
    ...open(using("pub fn f() -> i32 { @square(2) }", `import { f } from "./main"\n${MACROS}`)),
  );
  expect(diagnostic).toMatchObject({
    code: "macro",
    message: expect.stringContaining("in a file that imports this one"),
  });
});

test("an error in a macro's file is reported once, there", () => {
  const diagnostics = check(...open(using("pub fn f() -> i32 { @square(2) }", `${MACROS}\nfn g() -> i32 { "" }`)));
  expect(diagnostics.map(({ code, file }) => `${file.path} ${code}`)).toEqual(["macros.sor type-mismatch"]);
});

test("#dump_ast gives the item's tree", () => {
  const [entry, host] = open("#dump_ast fn f() {}");
  const dumps = [];
  check(entry, { ...host, dump: (text) => dumps.push(JSON.parse(text).name.text) });
  expect(dumps).toEqual(["f"]);
});
