import type { Argument, Cases, Expr, Pattern, Statement } from "../typed.ts";

function valuesOf(args: readonly Argument[]): Expr[] {
  return args.flatMap((arg) => ("value" in arg ? arg.value : []));
}

/** The constants and extractors that a pattern evaluates. */
export function viewsIn(pattern: Pattern): Expr[] {
  switch (pattern.kind) {
    case "bind":
      return viewsIn(pattern.inner);
    case "case":
      return pattern.fields.flatMap(viewsIn);
    case "array":
      return [...pattern.before, ...pattern.after].flatMap(viewsIn);
    case "or":
      return pattern.alternatives.flatMap(viewsIn);
    case "view":
      return [pattern.view, ...viewsIn(pattern.inner)];
    default:
      return [];
  }
}

function testsOf({ arms }: Cases): Expr[] {
  return arms.flatMap(({ pattern, guard }) => [...viewsIn(pattern), ...(guard ? [guard] : [])]);
}

/** What is directly inside a node, in the order that it is written; the bodies of closures too. */
export function childrenOf(node: Statement): readonly Statement[] {
  switch (node.kind) {
    case "integer":
    case "float":
    case "string":
    case "local":
    case "constant":
    case "break":
    case "continue":
    case "invalid":
      return [];
    case "concat":
      return node.parts;
    case "array":
      return node.elements.map(({ value }) => value);
    case "construct":
    case "call":
      return valuesOf(node.args);
    case "invoke":
      return [node.callee, ...valuesOf(node.args)];
    case "field":
      return [node.target];
    case "element":
    case "keyed":
      return [node.target, node.index];
    case "lambda":
      return [node.routine.body];
    case "functions":
      return node.routines.map(({ body }) => body);
    case "arithmetic":
    case "compare":
    case "logical":
      return [node.left, node.right];
    case "unary":
    case "convert":
      return [node.operand];
    case "assign":
    case "logical-assign":
      return [node.place, node.value];
    case "update":
      return [node.place, node.value, node.result];
    case "block":
      return [...node.statements, node.result];
    case "if":
      return [node.condition, node.then, node.otherwise];
    case "match":
      return [node.subject, ...testsOf(node.cases), ...node.bodies];
    case "destructure":
      return [node.value, ...testsOf(node.cases), ...(node.otherwise ? [node.otherwise] : [])];
    case "loop":
      return [node.body];
    case "for-range":
      return [node.from, node.to, node.body];
    case "for-array":
      return [node.array, node.body];
    case "return":
      return [node.value];
    case "let":
      return node.value ? [node.value] : [];
  }
}

/** A node and all that is inside it, in no particular order. */
export function descendantsOf(root: Statement): Statement[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}
