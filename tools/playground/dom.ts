/** The page's small parts. Text goes in only as text nodes, never as markup. */

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made: HTMLElementTagNameMap[Tag] = document.createElement(tag);
  Object.assign(made, properties).append(...children);
  return made;
}

/** Shows a message above the editor, until it is dismissed or replaced. */
export function notify(text: string): void {
  byId("notice-text").textContent = text;
  byId("notice").hidden = text === "";
}

/** Marks one of a tab list's tabs, which alone takes part in the Tab order. */
export function selectTab(list: HTMLElement, value: string): void {
  for (const tab of Array.from(list.querySelectorAll("button"))) {
    tab.setAttribute("aria-selected", String(tab.value === value));
    tab.tabIndex = tab.value === value ? 0 : -1;
  }
}

/** Tells `choose` the value of a tab that is clicked, or reached with the arrow keys. */
export function onTab(list: HTMLElement, choose: (value: string) => void): void {
  list.addEventListener("click", ({ target }) => target instanceof HTMLButtonElement && choose(target.value));
  list.addEventListener("keydown", ({ key, target }) => {
    const tabs = Array.from(list.querySelectorAll("button"));
    const at = tabs.indexOf(target as HTMLButtonElement);
    const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[key];
    if (next === undefined) return;
    tabs.at(next)!.focus();
    tabs.at(next)!.click();
  });
}
