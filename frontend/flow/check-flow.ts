/** The errors that depend on the order of events: `uninitialized`, a second assignment, `lost-write`, and stale captures. */
import { append } from "../memoize.ts";
import { labelAt, locate, report, type Module } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import { capturesOf, type Local, type Routine } from "../typed.ts";
import { flowOf, type FlowFacts, type Subject } from "./events.ts";

interface Facts extends FlowFacts {
  readonly patternMuts: ReadonlySet<Local>;
  readonly partCopies: ReadonlySet<Local>;
  readonly valueless: ReadonlySet<Local>;
  readonly lackingMut: ReadonlySet<Span>;
}

export function checkFlow(module: Module, facts: Facts): void {
  /** The local functions that capture each variable that can change. */
  const captors = new Map<Local, { name: string; routine: Routine }[]>();
  for (const [{ name }, routine] of facts.localFunctions) {
    for (const local of capturesOf(routine))
      if (local.mode === "mutable" || local.mode === "inout") append(captors, local, { name, routine });
  }
  const variables = new Set([...facts.valueless, ...facts.patternMuts, ...facts.partCopies, ...captors.keys()]);
  if (variables.size === 0) return;
  const tracked = new Set<Subject>([...variables, ...[...captors.values()].flat().map(({ routine }) => routine)]);

  for (const owner of new Set([...variables].map(({ routine }) => routine))) {
    const reported = new Set<Local>();
    const { events, firstAfter } = flowOf(owner, facts, (subject) => tracked.has(subject));
    for (const event of events) {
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

      const early = event.action === "declare" && firstAfter(event, local, ["read", "change", "consult"], "assign");
      if (early)
        problem("uninitialized", early.span, `${name} may not have a value yet`, {
          ...here("declared without one here"),
          hint: "assign it on every path before this",
        });

      const again =
        local.mode === "late" && event.action === "assign" && firstAfter(event, local, ["assign"], "declare");
      if (again && !facts.lackingMut.has(local.span))
        problem("immutable", again.span, `${name} may already have a value, and is not \`mut\``, {
          ...here("first assigned here"),
          hint: `declare it as \`let mut ${local.name}\``,
        });

      const isChange = event.action === "assign" || event.action === "change";
      const mayBeLost = isChange && (facts.patternMuts.has(local) || facts.partCopies.has(local));
      if (mayBeLost && !firstAfter(event, local, ["read", "consult"], "bind")) {
        problem(
          facts.patternMuts.has(local) ? "lost-write" : "unused",
          event.span,
          `${name} is a copy, and is not read after this change, so the change is lost`,
          {
            hint: "change the original in place, as in `for i in 0..xs.len() { xs[i] += 1 }`",
          },
        );
      }

      if (!isChange && event.action !== "consult") continue;
      for (const { routine, name: callee } of captors.get(local) ?? []) {
        const use = firstAfter(event, routine, ["use"], "bind");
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
