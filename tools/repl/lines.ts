/** Lines that have arrived and are not yet used, and the entries that they make. */
import { Draft, goesOn, isBlank } from "./entries.ts";

/** In UTF-8, without its line break. It stays bytes, so that the compiler can say where they are not valid. */
type Line = Buffer;

export class Lines {
  private queue: Line[] = [];
  private taken = 0;
  private hasEnded = false;
  private cancellations = 0;
  private wake?: () => void;

  /**
   * `patience` is how many milliseconds a finished entry waits for a line that might go on with it. `onWait` is told
   * when a line is needed, and whether for a new entry.
   */
  constructor(
    private readonly patience: number,
    private readonly onWait?: (isFirst: boolean) => void,
  ) {}

  add(line: Line): void {
    this.queue.push(line);
    this.wake?.();
  }

  end(): void {
    this.hasEnded = true;
    this.wake?.();
  }

  /** Drops the lines that wait, and the entry that is being read. */
  cancel(): void {
    [this.queue, this.taken] = [[], 0];
    this.cancellations++;
    this.wake?.();
  }

  /** Gives nothing at the end. The last entry may be unfinished. */
  async nextEntry(): Promise<Buffer | undefined> {
    const { cancellations } = this;
    const draft = new Draft();
    const lines: Line[] = [];
    do {
      if (this.taken === this.queue.length && !this.hasEnded) {
        [this.queue, this.taken] = [[], 0];
        this.onWait?.(lines.length === 0);
        await this.change();
      }
      if (cancellations !== this.cancellations) return this.nextEntry();
      const line = this.queue[this.taken];
      if (!line) break;
      this.taken++;
      lines.push(line, Buffer.from("\n"));
      draft.add(line.toString());
    } while (draft.isUnfinished || (draft.mayGoOn && (await this.nextGoesOn())));
    return lines.length > 0 ? Buffer.concat(lines) : undefined;
  }

  private async nextGoesOn(): Promise<boolean> {
    for (let ahead = 0; ; ahead++) {
      if (this.taken + ahead >= this.queue.length && !this.hasEnded) await this.change(this.patience);
      const line = this.queue[this.taken + ahead]?.toString();
      if (line === undefined || !isBlank(line)) return line !== undefined && goesOn(line);
    }
  }

  private async change(milliseconds?: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      // On a busy machine, the timer may be due while input waits. That is read before an immediate runs.
      if (milliseconds !== undefined) timer = setTimeout(() => setImmediate(resolve), milliseconds);
    });
    clearTimeout(timer);
  }
}
