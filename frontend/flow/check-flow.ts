/** The errors that depend on the order of events: `uninitialized`, a second assignment, `lost-write`, and stale captures. */
import { labelAt, locate, report, type Module } from "../names/declarations.ts";
import { capturesOf, type Local, type Routine } from "../typed.ts";
import { eventsOf, firstAfter, type Action, type FlowEvent, type FlowFacts } from "./events.ts";

const WRITES: readonly Action[] = ["assign", "change", "consult"];

function is(subject: Local | Routine, ...actions: readonly Action[]): (event: FlowEvent) => boolean {
  return (event) => event.subject === subject && event.action !== undefined && actions.includes(event.action);
}

interface Facts extends FlowFacts {
  readonly patternMuts: ReadonlySet<Local>;
  readonly valueless: ReadonlySet<Local>;
}

export function checkFlow(module: Module, facts: Facts): void {
  const captures = [...facts.localFunctions]
    .map(([decl, routine]) => ({
      name: decl.name,
      routine,
      locals: capturesOf(routine).filter(({ mode }) => mode === "mutable" || mode === "inout"),
    }))
    .filter(({ locals }) => locals.length > 0);
  const variables = new Set([...facts.valueless, ...facts.patternMuts, ...captures.flatMap(({ locals }) => locals)]);
  const tracked = new Set<Local | Routine>([...variables, ...captures.map(({ routine }) => routine)]);

  for (const owner of new Set([...variables].map(({ routine }) => routine))) {
    const reported = new Set<Local | Routine>();
    for (const event of eventsOf(owner, facts, (subject) => tracked.has(subject))) {
      const local = event.subject;
      if (!local || !("mode" in local) || local.routine !== owner || reported.has(local)) continue;
      const problem = (...details: Parameters<typeof report> extends [Module, ...infer Rest] ? Rest : never): void => {
        reported.add(local);
        report(module, ...details);
      };
      const name = `\`${local.name}\``;
      const here = (message: string): { labels: [ReturnType<typeof locate> & { message: string }] } => ({
        labels: [{ ...locate(module, event.span), message }],
      });

      const early =
        event.action === "declare" && firstAfter(event, is(local, "read", "change", "consult"), is(local, "assign"));
      if (early)
        problem("uninitialized", early.span, `${name} may not have a value yet`, {
          ...here("declared without one here"),
          hint: "assign it on every path before this",
        });

      const again =
        local.mode === "late" &&
        event.action === "assign" &&
        firstAfter(event, is(local, "assign"), is(local, "declare"));
      if (again)
        problem("immutable", again.span, `${name} may already have a value, and is not \`mut\``, {
          ...here("first assigned here"),
          hint: `declare it as \`let mut ${local.name}\``,
        });

      const mayBeLost = facts.patternMuts.has(local) && is(local, "assign", "change")(event);
      if (mayBeLost && !firstAfter(event, is(local, "read", "consult"), is(local, "bind"))) {
        problem(
          "lost-write",
          event.span,
          `${name} is a copy, and is not read after this change, so the change is lost`,
          {
            hint: "change the original in place, as in `for i in 0..xs.len() { xs[i] += 1 }`",
          },
        );
      }

      for (const { routine, locals, name: callee } of is(local, ...WRITES)(event) ? captures : []) {
        const use = locals.includes(local) && firstAfter(event, is(routine, "use"), is(routine, "bind"));
        if (!use || reported.has(local)) continue;
        problem(
          "captured-assignment",
          event.span,
          `\`${callee}\` holds the value that ${name} had before this change, and is used after it`,
          {
            labels: [labelAt(module, use.span, "used here")],
            hint: `pass ${name} as an argument`,
          },
        );
      }
    }
  }
}
