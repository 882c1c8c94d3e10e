import type { Edit } from "@/lib/run/edit.ts";
import { callsForCare } from "./passages.ts";

/** How many characters around an edit are read again. It is longer than a phrase. */
const REACH = 200;
/** Within this many characters, "I want to die" may yet go on "laughing". */
const UNDECIDED_LENGTH = 32;

/** Follows a text as it is typed. Erasing a phrase does not take it back. */
export class CareWatch {
  callsForCare: boolean;
  /** Where the phrase ended, while the writer may still be finishing it. */
  #undecidedAt?: number;

  constructor(textSoFar: string) {
    this.callsForCare = callsForCare(textSoFar);
  }

  /** `text` is the text after the edit. Most edits read only their own line. */
  follow(text: string, { offset, removed, inserted }: Edit): void {
    const end = offset + inserted.length;
    const near = text.slice(Math.max(0, offset - REACH), end + REACH);
    if (!this.callsForCare) {
      // The slice may cut off a "don't" before the phrase, so confirm on the whole text.
      this.callsForCare = callsForCare(near) && callsForCare(text);
      this.#undecidedAt = end;
    } else if (this.#undecidedAt !== undefined) {
      const distance = offset - this.#undecidedAt;
      const isWritingOn = !removed && distance >= 0 &&
        distance < UNDECIDED_LENGTH;
      if (isWritingOn) this.callsForCare = callsForCare(near);
      else this.#undecidedAt = undefined;
    }
  }
}
