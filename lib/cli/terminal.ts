import { formatNumber } from "@/lib/record/numbers.ts";
import type { Report } from "@/lib/server/upkeep/report.ts";

/** Where a command's lines go. Results go `out`; all else goes to `err`. */
export interface Streams {
  out(line: string): void;
  err(line: string): void;
}

const PROGRESS_INTERVAL_MS = 2000;

export class Terminal {
  /** A command that reported any problem exits with 1. */
  problems = 0;

  constructor(readonly streams: Streams) {}

  result(line: string): void {
    this.streams.out(line);
  }

  note(line: string): void {
    this.streams.err(line);
  }

  /** File names and keys come from outside, and may hold escape sequences. */
  remark(message: string): void {
    this.note(message.replace(/\p{Cc}/gu, "\uFFFD"));
  }

  problem(message: string): void {
    this.problems++;
    this.remark(message);
  }

  /** Counts the steps of long work, and says how far it is every few seconds. */
  track(
    label: string,
    total?: number,
  ): Report & { done: number; progress(): void } {
    let shownAt = performance.now();
    const report = {
      done: 0,
      problem: (message: string) => this.problem(message),
      progress: () => {
        report.done++;
        if (performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
        shownAt = performance.now();
        const figures = total ? [report.done, total] : [report.done];
        const text = figures.map(formatNumber).join(" of ");
        this.note(`${label}: ${text}`);
      },
    };
    return report;
  }
}
