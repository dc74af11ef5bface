import { stamped } from "../stamps.ts";
import { htmlPages } from "./html.ts";
import { markdownPages } from "./markdown.ts";
import { describe } from "./model.ts";
import type { Subject } from "./pages.ts";

/** All that `sorrel doc` writes for these modules, by file name. */
export function referenceFiles(subjects: readonly Subject[], format: "html" | "markdown"): Map<string, string> {
  const pages = (format === "html" ? htmlPages : markdownPages)(describe(subjects));
  return new Map(pages.map(([name, text]) => [name, stamped("doc", name, text)]));
}
