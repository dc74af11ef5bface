import { EXPLANATIONS } from "../../frontend/explanations.ts";
import { suggest } from "../../frontend/wording.ts";
import type { ExplainTask } from "../tasks.ts";
import { EXIT, printLine, UsageError } from "../terminal.ts";

function wrapped(text: string): string {
  return text.replace(/(.{1,100})(?: |$)/g, "$1\n").trimEnd();
}

export function explainCommand({ code }: ExplainTask): number {
  const codes = Object.keys(EXPLANATIONS).sort();
  if (code === undefined) {
    printLine(codes.join("\n"));
    return EXIT.success;
  }
  const bare = code.replace(/^(?:error|warning)\[(.+)\]:?$/, "$1");
  const explanation = Object.entries(EXPLANATIONS).find(([known]) => known === bare)?.[1];
  if (!explanation)
    throw new UsageError(
      `there is no diagnostic \`${bare}\`; ${suggest(bare, codes) ?? "`sorrel explain` lists them"}`,
    );
  const { text, wrong, right } = explanation;
  const example = (title: string, source?: string): string[] => (source ? [title, source.replace(/^/gm, "    ")] : []);
  printLine([wrapped(text), ...example("For example:", wrong), ...example("Mended:", right)].join("\n\n"));
  return EXIT.success;
}
