/** Compiles frontend/sorrel.ohm to the parser that ships, so that Ohm is never loaded at run time. */
import { readFileSync } from "node:fs";
import * as ohm from "ohm-js";
import { inPackage, writeGenerated } from "./files.ts";
import { emitParser, type ParserOptions } from "./parser/emit.ts";
import { readGrammar } from "./parser/grammar.ts";

const OPTIONS: ParserOptions = {
  entries: [
    ...["Module", "Item", "Member", "LooseStatement", "Heading", "Attributes", "Breaks", "TokenFormat"],
    ...["shebang", "spaces", "itemStart", "continuation", "rawString", "string", "char", "number", "word", "reserved"],
  ],
  // What follows a `(` is first read as a lambda's parameters, and what follows `name<` as type arguments.
  memoised: ["TuplePattern", "TypeArguments"],
  // A line that starts with `- ` continues the one before; if that fails, it is read again as a line of its own.
  retried: ["Primary", "LocalFunction"],
  nesting: [
    ...["Expr", "Condition", "Labeled", "LocalFunction", "Mod", "Type", "TightResult"],
    ...["Pattern", "PlainPattern", "InnerPattern", "TokenGroup", "TokenFormat", "QuotedGroup"],
  ],
  name: "name",
  comment: "comment",
};

const BANNER = "// Generated from frontend/sorrel.ohm by scripts/generate-parser.ts.\n";

const grammar = readGrammar(ohm.grammar(readFileSync(inPackage("frontend/sorrel.ohm"), "utf8")));
const { code, nodeRules } = emitParser(grammar, OPTIONS);
const union = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(" | ");

writeGenerated("frontend/syntax/generated/parser.js", BANNER + code);
writeGenerated(
  "frontend/syntax/generated/parser.d.ts",
  `${BANNER}import type { Machine } from "../machine.ts";
export type NodeRule = ${union(nodeRules)};
export type EntryRule = ${union(OPTIONS.entries)};
export declare const ENTRIES: Record<EntryRule, (machine: Machine) => boolean>;
`,
);
