/** Dead code elimination, by marking: a value is used only if an effect, a test or a result depends on it. */
import { append } from "../graph.ts";
import { hasEffect } from "../operations.ts";
import type { Func, Instruction, Terminator, Value } from "../program.ts";

/** That an operand is needed once something else is. */
interface Need {
  readonly usage: Usage;
  readonly values: readonly Value[];
}

interface Usage {
  readonly isUsed: Uint8Array;
  readonly needs: Map<Value, Need[]>;
}

/**
 * Removes unused instructions and block parameters from `funcs`. Those named in `flexible`, whose callers must all be
 * among `funcs`, also lose unused parameters. Those named in `frozen` keep every value.
 */
export function removeUnused(
  funcs: readonly Func[],
  flexible: ReadonlySet<string> = new Set(),
  frozen: ReadonlySet<string> = new Set(),
): void {
  const byName = new Map(funcs.map((func) => [func.name, func]));
  const usages = new Map(
    funcs.map((func): [Func, Usage] => [func, { isUsed: new Uint8Array(func.valueTypes.length), needs: new Map() }]),
  );

  /** The parameters that a user's operands go to, if they are needed only as far as those are. */
  function receiver(func: Func, user: Instruction | Terminator): [Usage, readonly Value[]] | undefined {
    if (user.op === "jump") return [usages.get(func)!, func.blocks[user.target].params];
    if ((user.op !== "call" && user.op !== "tail_call") || !flexible.has(user.callee)) return undefined;
    const callee = byName.get(user.callee)!;
    return [usages.get(callee)!, callee.blocks[0].params];
  }

  const pending: Need[] = [];
  for (const [func, usage] of usages) {
    const link = (user: Instruction | Terminator): void => {
      const [other, params] = receiver(func, user) ?? [];
      const need = { usage, values: user.args };
      if (params) params.forEach((param, index) => append(other!.needs, param, { usage, values: [user.args[index]] }));
      else if (!("results" in user) || hasEffect(user)) pending.push(need);
      else if (user.args.length > 0) for (const result of user.results) append(usage.needs, result, need);
    };
    for (const { instructions, terminator } of func.blocks) {
      instructions.forEach(link);
      link(terminator);
    }
    if (frozen.has(func.name)) pending.push({ usage, values: func.valueTypes.map((_, value) => value as Value) });
    else if (!flexible.has(func.name)) pending.push({ usage, values: func.blocks[0].params });
  }
  for (const { usage, values } of pending) {
    for (const value of values) {
      if (usage.isUsed[value]) continue;
      usage.isUsed[value] = 1;
      for (const need of usage.needs.get(value) ?? []) pending.push(need);
    }
  }

  for (const [func, { isUsed }] of usages) {
    const trim = <User extends Instruction | Terminator>(user: User): User => {
      const [other, params] = receiver(func, user) ?? [];
      return params ? { ...user, args: user.args.filter((_, index) => other!.isUsed[params[index]]) } : user;
    };
    for (const block of func.blocks) {
      const stays = (each: Instruction): boolean => hasEffect(each) || each.results.some((result) => isUsed[result]);
      block.instructions = block.instructions.filter(stays).map(trim);
      block.terminator = trim(block.terminator);
    }
  }
  for (const [func, { isUsed }] of usages) {
    for (const block of func.blocks) block.params = block.params.filter((param) => isUsed[param]);
  }
}
