/** Which locals a function needs, and which of them can share an index. */
import type { Body, Expr, Local, Stmt, WasmFunction, WasmType } from "./tree.ts";

function forEachRead(expr: Expr, visit: (local: Local) => void): void {
  if (expr.op === "local") visit(expr);
  else if (expr.op === "load") forEachRead(expr.address, visit);
  else if ("args" in expr) for (const arg of expr.args) forEachRead(arg, visit);
}

function operandsOf(statement: Stmt): readonly Expr[] {
  switch (statement.op) {
    case "set":
    case "set_global":
      return [statement.value];
    case "store":
      return [statement.address, statement.value];
    case "call":
    case "tail_call":
      return typeof statement.callee === "string" ? statement.args : [...statement.args, statement.callee];
    case "if":
    case "br":
      return statement.condition ? [statement.condition] : [];
    case "br_table":
      return [statement.index];
    case "return":
      return statement.values;
    case "block":
    case "loop":
    case "unreachable":
      return [];
  }
}

/** In the order of the text. */
function walk(body: Body, enter: (statement: Stmt) => void, leaveLoop?: () => void): void {
  for (const statement of body) {
    enter(statement);
    if (statement.op === "if") {
      walk(statement.then, enter, leaveLoop);
      walk(statement.otherwise, enter, leaveLoop);
    } else if (statement.op === "block" || statement.op === "loop") {
      walk(statement.body, enter, leaveLoop);
      if (statement.op === "loop") leaveLoop?.();
    }
  }
}

export function countStatements(func: WasmFunction): number {
  let count = 0;
  walk(func.body, () => count++);
  return count;
}

/** Removes each `set` that no effect depends on. This is what makes it free to load every slot of a large value. */
export function removeDeadSets(func: WasmFunction): WasmFunction {
  const sources = new Array<Expr[] | undefined>(func.localCount);
  const needed: Expr[] = [];
  walk(func.body, (statement) => {
    if (statement.op === "set") (sources[statement.local.id] ??= []).push(statement.value);
    else for (const operand of operandsOf(statement)) needed.push(operand);
  });

  const live = new Uint8Array(func.localCount);
  function mark({ id }: Local): void {
    if (live[id]) return;
    live[id] = 1;
    for (const source of sources[id] ?? []) needed.push(source);
  }
  for (let expr = needed.pop(); expr !== undefined; expr = needed.pop()) forEachRead(expr, mark);

  const sweep = (body: Body): Body =>
    body
      .filter((statement) => statement.op !== "set" || live[statement.local.id])
      .map((statement): Stmt => {
        if (statement.op === "if") {
          return { ...statement, then: sweep(statement.then), otherwise: sweep(statement.otherwise) };
        }
        return "body" in statement ? { ...statement, body: sweep(statement.body) } : statement;
      });
  return { ...func, body: sweep(func.body) };
}

interface LocalIndices {
  /** By `id`. */
  readonly indexOf: Int32Array;
  /** The types of the indices after the parameters. */
  readonly types: readonly WasmType[];
}

/**
 * With `share`, this is linear scan (Poletto and Sarkar, 1999). Engines allow 50,000 locals, and take time in proportion
 * to locals times branches, so code that Binaryen will not optimise needs it.
 */
export function assignIndices(func: WasmFunction, share: boolean): LocalIndices {
  const { byStart, start, end } = liveRanges(func);
  const indexOf = new Int32Array(func.localCount);
  const types: WasmType[] = [];
  const vacant: Record<WasmType, number[]> = { i32: [], i64: [], f32: [], f64: [], v128: [] };
  const byEnd = share ? byStart.toSorted((a, b) => end(a) - end(b)) : [];
  let ended = 0;
  func.params.forEach((param, index) => (indexOf[param.id] = index));
  for (const local of byStart) {
    for (; ended < byEnd.length && end(byEnd[ended]) < start[local.id]; ended++) {
      vacant[byEnd[ended].type].push(indexOf[byEnd[ended].id]);
    }
    indexOf[local.id] = vacant[local.type].pop() ?? func.params.length + types.push(local.type) - 1;
  }
  return { indexOf, types };
}

interface Ranges {
  /** Without the parameters. */
  readonly byStart: readonly Local[];
  readonly start: Int32Array;
  readonly end: (local: Local) => number;
}

/** A local lives from its first mention to its last, and to the end of any loop that mentions it but began later. */
function liveRanges(func: WasmFunction): Ranges {
  const byStart: Local[] = [];
  const start = new Int32Array(func.localCount);
  const last = new Int32Array(func.localCount);
  const lastLoop = new Array<{ end: number } | undefined>(func.localCount);
  const openLoops: { start: number; end: number }[] = [];
  let position = 0;
  for (const param of func.params) start[param.id] = -1;

  function mention(local: Local): void {
    if (start[local.id] === 0) {
      start[local.id] = position;
      byStart.push(local);
    }
    last[local.id] = position;
    lastLoop[local.id] = openLoops.find((loop) => loop.start > start[local.id]);
  }

  walk(
    func.body,
    (statement) => {
      position++;
      for (const operand of operandsOf(statement)) forEachRead(operand, mention);
      if (statement.op === "set") mention(statement.local);
      else if (statement.op === "call") statement.results.forEach(mention);
      else if (statement.op === "loop") openLoops.push({ start: position, end: position });
    },
    () => (openLoops.pop()!.end = position),
  );
  return { byStart, start, end: ({ id }) => lastLoop[id]?.end ?? last[id] };
}
