/**
 * Drop specialisation, from the Perceus paper. Where a value of known variant is dropped, the `dup`s of its fields just
 * before become one `open`, which moves the fields out of a unique cell without touching a count:
 *
 *     dup left; dup grandchild; drop tree    =>    open [0, 2] tree, left, right; open [0] right, grandchild
 *
 * A cell holds one reference to each field, so at most one `dup` per field is absorbed.
 */
import { dominators, reversePostorder } from "../cfg.ts";
import type { BlockId, Func, Instruction, Value } from "../program.ts";
import { edgeFacts } from "./edge-facts.ts";
import { findDefinitions } from "./edit.ts";
import { ScopedMap } from "./scoped-map.ts";

type Definitions = readonly (Instruction | undefined)[];

export function fuseOpens(func: Func): void {
  if (!func.blocks.some(({ instructions }) => instructions.some(({ op }) => op === "drop"))) return;
  const order = reversePostorder(func);
  const tree = dominators(func, order);
  const facts = edgeFacts(func, order);
  const definitions = findDefinitions(func);
  const variants = new ScopedMap<Value, number>(tree);

  function learnFromEdge(block: BlockId): void {
    const fact = facts.get(block);
    const test = fact && definitions[fact.tested];
    if (test?.op === "tag") variants.set(block, test.args[0], fact!.equals);
  }

  for (const id of tree.preorder) {
    const block = func.blocks[id];
    const rewritten: Instruction[] = [];
    learnFromEdge(id);
    for (const instruction of block.instructions) {
      if (instruction.op === "field") variants.set(id, instruction.args[0], instruction.variant);
      const variant = instruction.op === "drop" ? variants.get(id, instruction.args[0]) : undefined;
      if (variant === undefined) {
        rewritten.push(instruction);
        continue;
      }
      const dups = rewritten.splice(rewritten.findLastIndex(({ op }) => op !== "dup") + 1);
      for (const each of fuse(instruction.args[0], variant, dups, definitions)) rewritten.push(each);
    }
    block.instructions = rewritten;
  }
}

/** A value that the drop takes apart. It is either opened further, if it has `fields`, or handed over whole. */
interface Part {
  readonly value: Value;
  variant: number;
  readonly fields: Map<number, Part>;
}

function fuse(whole: Value, variant: number, dups: readonly Instruction[], definitions: Definitions): Instruction[] {
  const root: Part = { value: whole, variant, fields: new Map() };
  const code = dups.filter(({ args }) => !absorb(root, args[0], definitions));
  const pending = [root];
  for (const { value, variant, fields } of pending) {
    const parts = [...fields.values()];
    code.push({
      op: "open",
      variant,
      kept: [...fields.keys()],
      args: [value, ...parts.map((part) => part.value)],
      results: [],
    });
    for (const part of parts) if (part.fields.size > 0) pending.push(part);
  }
  return code;
}

/** Records the path of fields from the root to `value`, unless there is none or another `dup` has a claim on it. */
function absorb(root: Part, value: Value, definitions: Definitions): boolean {
  const path: (Instruction & { readonly op: "field" })[] = [];
  for (let part = value; part !== root.value; part = path[path.length - 1].args[0]) {
    const definition = definitions[part];
    if (definition?.op !== "field") return false;
    path.push(definition);
  }
  let parent = root;
  let isNew = false;
  for (const { variant, index, results } of path.reverse()) {
    if (isNew) parent.variant = variant;
    const known = parent.fields.get(index);
    if (parent.variant !== variant) return false;
    if (known !== undefined && (known.value !== results[0] || known.fields.size === 0)) return false;
    const part = known ?? { value: results[0], variant: 0, fields: new Map() };
    parent.fields.set(index, part);
    parent = part;
    isNew = known === undefined;
  }
  return isNew;
}
