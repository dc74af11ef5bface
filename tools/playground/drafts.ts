/**
 * What the user has written, kept in the browser. Changing an example or a link starts a new draft, so opening one
 * never costs an earlier draft. Each has a key of its own, so that two tabs do not write over each other.
 */
import { asProject } from "./links.ts";
import type { Project } from "./protocol.ts";

export interface Draft extends Project {
  readonly id: string;
  /** The name of what it started from. */
  readonly origin: string;
  readonly savedAt: number;
}

const PREFIX = "sorrel-playground/v1/draft/";

/** Those that the browser refused to store, which last as long as the page. */
const unstored = new Map<string, Draft>();

function stored(id: string): Draft | undefined {
  try {
    const draft = JSON.parse(localStorage.getItem(PREFIX + id) ?? "null") as Draft;
    const project = asProject(draft);
    return project && { ...project, id, origin: String(draft.origin), savedAt: Number(draft.savedAt) };
  } catch {
    return undefined;
  }
}

function storedIds(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
  } catch {
    return [];
  }
}

/** The latest comes first. */
export function allDrafts(): Draft[] {
  const ids = new Set([...storedIds(), ...unstored.keys()]);
  return [...ids].flatMap((id) => unstored.get(id) ?? stored(id) ?? []).sort((a, b) => b.savedAt - a.savedAt);
}

/** Replaces `previous`, unless another tab has changed that since; then both are kept. */
export function saveDraft(project: Project, origin: string, previous?: Draft): Draft {
  const replaces = previous && (unstored.get(previous.id) ?? stored(previous.id))?.savedAt === previous.savedAt;
  const id = replaces ? previous.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
  const draft = { ...project, id, origin, savedAt: Date.now() };
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify(draft));
    unstored.delete(id);
  } catch {
    unstored.set(id, draft);
  }
  return draft;
}

export function hasUnstoredDrafts(): boolean {
  return unstored.size > 0;
}

export function deleteDraft({ id }: Draft): void {
  unstored.delete(id);
  if (stored(id)) localStorage.removeItem(PREFIX + id);
}
