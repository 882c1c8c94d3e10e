/**
 * Decides which edits are deletions. Keyboards erase for their own reasons
 * too (autocorrect, input methods, Korean syllables on iOS), and those must
 * never fire. It reads how the text changed, never key codes.
 *
 * @module
 */
import type { Edit } from "./edit.ts";
import { type Erasure, NO_SHOTS, score, type Volley } from "./volley.ts";
import { hasLetterOrDigit } from "@/lib/record/words.ts";

/** An edit, with what the browser said about it. */
export interface Input extends Edit {
  at: number;
  inputType: string;
  /** The writer had text selected before the edit. */
  hadSelection: boolean;
  /** It came from a held key. */
  isRepeat: boolean;
}

interface Composition {
  text: string;
  /** It opened on a word that was already on the page, as Android does. */
  isReopened: boolean;
  /** The volley to adopt if this turns out to be a Latin word. */
  ifLatin?: Volley;
}

interface Trigger {
  volley: Volley;
  /** The last erasure, while a keyboard may still refill it. */
  recent?: { at: number; removed: string; undone: Volley; done: Volley };
  composition?: Composition;
  hasRefilled: boolean;
  hasComposedCjk: boolean;
  hasCommittedLatin: boolean;
}

/** No finger is this quick: an erase refilled so soon was the keyboard's. */
export const REFILL_MS = 30;

const CJK =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Bopomofo}]/u;
const OFTEN_REFILLED = /^(?: |\p{sc=Hangul}+)$/u;
const NON_ASCII_LETTER = /(?!\p{ASCII})\p{L}/u;

export const NEW_TRIGGER: Trigger = {
  volley: NO_SHOTS,
  hasRefilled: false,
  hasComposedCjk: false,
  hasCommittedLatin: false,
};

/** Judges one input. The shots are in the result's `volley`. */
export function judge(trigger: Trigger, input: Input): Trigger {
  const { recent } = trigger;
  if (recent && isRefill(recent, input)) {
    return {
      ...trigger,
      volley: recent.undone,
      recent: undefined,
      hasRefilled: trigger.hasRefilled || recent.removed !== " ",
    };
  }
  const settled = settle(trigger, Infinity);
  if (settled.composition) {
    return judgeComposing(settled, settled.composition, ifReopened(input));
  }
  if (!isDeletion(input)) return settled;

  const undone = settled.volley;
  const done = score(undone, erasureOf(input), input.isRepeat);
  if (input.inserted) return { ...settled, volley: done };
  // Waiting for a refill delays the bang, so wait only where one is likely.
  const waits = settled.hasRefilled || OFTEN_REFILLED.test(input.removed);
  return {
    ...settled,
    volley: waits ? undone : done,
    recent: { at: input.at, removed: input.removed, undone, done },
  };
}

/** Fires an erasure that waited for a refill, once it is too late for one. */
export function settle(trigger: Trigger, now: number): Trigger {
  const { recent } = trigger;
  if (!recent || now - recent.at <= REFILL_MS) return trigger;
  return { ...trigger, volley: recent.done, recent: undefined };
}

/** `text` is what the composition opened on: usually nothing. */
export function startComposition(trigger: Trigger, text: string): Trigger {
  return { ...trigger, composition: { text, isReopened: text !== "" } };
}

export function endComposition(trigger: Trigger, committed: string): Trigger {
  const hasComposedCjk = trigger.hasComposedCjk || CJK.test(committed);
  const isLatin = committed !== "" && !hasComposedCjk;
  return {
    ...trigger,
    volley: isLatin && trigger.composition?.ifLatin || trigger.volley,
    composition: undefined,
    hasComposedCjk,
    hasCommittedLatin: trigger.hasCommittedLatin || isLatin,
  };
}

/** Whether an input is new text: what starts a run and keeps a practice alive. */
export function isNewText(trigger: Trigger, input: Input): boolean {
  if (input.isRepeat || input.inputType.startsWith("history")) return false;
  if (!trigger.composition) return hasLetterOrDigit(input.inserted);
  return input.inserted !== "" || !firesAtOnce(trigger, trigger.composition);
}

// Backspace in pinyin and Backspace on Android look the same until the word is
// committed. So a shrink fires at once only where the run has shown which it is.
function judgeComposing(
  trigger: Trigger,
  previous: Composition,
  input: Input,
): Trigger {
  const { removed, inserted } = input;
  const text = previous.text.slice(0, previous.text.length - removed.length) +
    inserted;
  const composition = { ...previous, text };
  const hasComposedCjk = trigger.hasComposedCjk || CJK.test(inserted);
  const next = { ...trigger, composition, hasComposedCjk };
  const fire = (volley: Volley): Volley =>
    score(volley, erasureOf(input), input.isRepeat);

  if (input.hadSelection && removed) {
    const volley = fire(next.volley);
    return { ...next, volley, composition: { text, isReopened: false } };
  }
  const isCancel = text === "" && removed.length > 1 && !previous.isReopened;
  if (!removed || inserted || isCancel) return next;
  if (firesAtOnce(next, composition)) {
    return { ...next, volley: fire(next.volley) };
  }
  const ifLatin = fire(previous.ifLatin ?? next.volley);
  return { ...next, composition: { ...composition, ifLatin } };
}

/** A reopened word arrives as a selection typed over with nearly itself. */
function ifReopened(input: Input): Input {
  const { offset, removed, inserted } = input;
  const kept = Math.min(removed.length, inserted.length);
  if (kept === 0 || removed.slice(0, kept) !== inserted.slice(0, kept)) {
    return input;
  }
  return {
    ...input,
    offset: offset + kept,
    removed: removed.slice(kept),
    inserted: inserted.slice(kept),
    hadSelection: false,
  };
}

function firesAtOnce(trigger: Trigger, composition: Composition): boolean {
  return !trigger.hasComposedCjk &&
    (trigger.hasCommittedLatin || composition.isReopened);
}

function isDeletion(input: Input): boolean {
  const { inputType, removed, inserted } = input;
  if (!removed || inputType === "insertReplacementText") return false;
  if (inputType.startsWith("history")) return removed.length > inserted.length;
  if (!inserted) return true;
  return input.hadSelection && !isFullStopShortcut(removed, inserted);
}

function isRefill(
  recent: { at: number; removed: string },
  { at, inserted }: Input,
): boolean {
  return at - recent.at <= REFILL_MS &&
    (NON_ASCII_LETTER.test(inserted) ||
      isFullStopShortcut(recent.removed, inserted));
}

/** Phones turn two spaces into a full stop. */
function isFullStopShortcut(removed: string, inserted: string): boolean {
  return removed === " " && inserted === ". ";
}

function erasureOf({ at, offset, removed }: Input): Erasure {
  return { at, offset, erased: removed.length };
}
