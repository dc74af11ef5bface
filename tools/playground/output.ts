/** The pane that shows what a program prints. */
import { element } from "./dom.ts";
import type { Printed } from "./protocol.ts";

export class Output {
  private pending: Printed[] = [];

  constructor(private readonly pane: HTMLElement) {}

  clear(): void {
    this.pending = [];
    this.pane.replaceChildren();
  }

  /** Text is added once a frame, as laying out each line apart would take seconds. */
  print(printed: Printed): void {
    if (this.pending.push(printed) === 1) requestAnimationFrame(() => this.flush());
  }

  flush(): void {
    const { pane } = this;
    const followsEnd = pane.scrollTop + pane.clientHeight >= pane.scrollHeight - 20;
    for (const { stream, text } of this.pending.splice(0)) {
      const last = pane.lastElementChild;
      if (last?.className === stream) (last.firstChild as Text).appendData(text);
      else pane.append(element("span", { className: stream }, text));
    }
    if (followsEnd) pane.scrollTop = pane.scrollHeight;
  }
}
