/** Which project is open: an example, a link or a draft. It keeps the menu, the address and the stored drafts in step. */
import { byId, element, notify } from "./dom.ts";
import { allDrafts, deleteDraft, hasUnstoredDrafts, saveDraft, type Draft } from "./drafts.ts";
import { fragmentFor, LinkError, projectIn } from "./links.ts";
import type { Example, Project } from "./protocol.ts";

/** Filled in by the package's build. */
declare const EXAMPLES: readonly Example[];

const LINK = "shared link";
const TIME = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });

function notifyOfLinkError(error: unknown): undefined {
  if (!(error instanceof LinkError)) throw error;
  notify(error.message);
  return undefined;
}

function setFragment(fragment: string): void {
  if (location.hash !== fragment) history.replaceState(null, "", location.href.split("#")[0] + fragment);
}

export class Projects {
  private readonly menu = byId<HTMLSelectElement>("projects");
  private origin = "";
  private draft?: Draft;

  constructor(private readonly show: (project: Project) => void) {
    this.menu.addEventListener("change", () => this.choose(this.menu.value));
    byId("delete").addEventListener("click", () => this.deleteCurrent());
    addEventListener("hashchange", () => this.openLink());
    addEventListener("storage", () => this.fillMenu());
    addEventListener("beforeunload", (event) => hasUnstoredDrafts() && event.preventDefault());
  }

  async start(): Promise<void> {
    if (!(await this.openLink())) this.openLatest();
  }

  save(project: Project): void {
    const [previous, wasStoring] = [this.draft, !hasUnstoredDrafts()];
    this.draft = saveDraft(project, this.origin, previous);
    if (wasStoring && hasUnstoredDrafts())
      notify("This browser will not store your draft. Use Share to keep it as a link.");
    // The address no longer holds this text, and a reload should give the draft.
    setFragment("");
    if (this.draft.id !== previous?.id) this.fillMenu();
  }

  /** For a change too slight to make a draft of an example. */
  saveIfDraft(project: Project): void {
    if (this.draft) this.save(project);
  }

  async share(project: Project): Promise<void> {
    const fragment = await fragmentFor(project).catch(notifyOfLinkError);
    if (!fragment) return;
    setFragment(fragment);
    try {
      await navigator.clipboard.writeText(location.href);
      notify("The link is copied, and is in the address bar.");
    } catch {
      notify("The link is in the address bar.");
    }
  }

  private open(project: Project, origin: string, draft?: Draft): void {
    [this.origin, this.draft] = [origin, draft];
    this.fillMenu();
    this.show(project);
  }

  private openLatest(): void {
    const [latest] = allDrafts();
    if (latest) this.open(latest, latest.origin, latest);
    else this.open(EXAMPLES[0], EXAMPLES[0].name);
  }

  private async openLink(): Promise<boolean> {
    const project = location.hash && (await projectIn(location.hash).catch(notifyOfLinkError));
    if (!project) return false;
    notify("");
    this.open(project, LINK);
    return true;
  }

  private choose(value: string): void {
    const draft = allDrafts().find(({ id }) => id === value);
    const project = draft ?? EXAMPLES.find(({ name }) => name === value);
    if (!project) return;
    notify(this.draft && !draft ? "Your draft is kept in the menu." : "");
    setFragment("");
    this.open(project, draft?.origin ?? value, draft);
  }

  private deleteCurrent(): void {
    if (!this.draft || !confirm("Delete this draft?")) return;
    deleteDraft(this.draft);
    this.openLatest();
  }

  private fillMenu(): void {
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] =>
      options.length > 0 ? [element("optgroup", { label }, ...options)] : [];
    const drafts = allDrafts().map(
      ({ id, origin, savedAt }) => new Option(`Draft of ${origin}, ${TIME.format(savedAt)}`, id),
    );
    this.menu.replaceChildren(
      ...(this.origin === LINK && !this.draft ? [new Option(LINK, LINK)] : []),
      ...group("Your drafts", drafts),
      ...group(
        "Examples",
        EXAMPLES.map(({ name }) => new Option(name, name)),
      ),
    );
    this.menu.value = this.draft?.id ?? this.origin;
    byId("delete").hidden = !this.draft;
  }
}
