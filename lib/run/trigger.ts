/**
 * Decides which edits are shots. A shot is the writer's own deletion, and
 * keyboards erase for many reasons of their own: suggestions, accents, spacing,
 * syllables, shortcuts. One rule tells them apart: a keyboard erases in order
 * to put something back, and does so faster than any finger.
 *
 * Inside an input method's composition a second rule is needed, because there
 * the writer erases too, but only to spell a word that is not yet on the page.
 *
 * @module
 */
import type { Edit } from "./edit.ts";
import { type Erasure, NO_SHOTS, score, type Volley } from "./volley.ts";
import { hasLetterOrDigit } from "@/lib/record/words.ts";

/** What the browser says about where an edit came from. */
export interface Origin {
  inputType: string;
  /** It came from a held key. */
  isRepeat: boolean;
  /** The key that made it, or null if no finger pressed one, as on a phone. */
  key?: string | null;
}

export interface Input extends Edit, Origin {
  at: number;
  /** The writer had text selected before the edit. */
  hadSelection: boolean;
}

interface Composition {
  text: string;
  /** It opened on a word that was already on the page, as Android does. */
  isReopened: boolean;
  /**
   * The shots as they will stand if this turns out to be a Latin word, where a
   * Backspace counts.
   */
  ifLatin?: Volley;
}

/**
 * Erasures in quick succession. If text follows within `REFILL_MS`, a keyboard
 * made them and they are no shot, so both outcomes are kept until that is
 * known.
 */
interface Gap {
  lastErasedAt: number;
  removed: string;
  /** The shot was played at once, without waiting to see whether a refill came. */
  hasFired: boolean;
  ifRefilled: Pick<Trigger, "volley"> & Pick<Composition, "ifLatin">;
  ifLeft: Volley;
}

interface Trigger {
  volley: Volley;
  gap?: Gap;
  composition?: Composition;
  /** A shot had to be taken back: this keyboard presses Backspace itself. */
  hasMisfired: boolean;
  hasComposedCjk: boolean;
  hasCommittedLatin: boolean;
}

/** No finger is this quick: an erasure refilled so soon was the keyboard's. */
export const REFILL_MS = 30;

const CJK =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Bopomofo}]/u;
/** iOS erases these with what looks like a real Backspace. */
const OFTEN_REFILLED = /^(?: |\p{sc=Hangul}+)$/u;
/** The browser itself says that these erasures are not the writer's. */
const NEVER_A_SHOT = ["insertReplacementText", "deleteCompositionText"];

export const NEW_TRIGGER: Trigger = {
  volley: NO_SHOTS,
  hasMisfired: false,
  hasComposedCjk: false,
  hasCommittedLatin: false,
};

/** Judges one input. The shots are in the result's `volley`. */
export function judge(trigger: Trigger, raw: Input): Trigger {
  const input = trigger.composition ? withoutReopening(raw) : raw;
  const before = settle(trigger, input.at);
  const next = followComposition(before, input);
  if (next.gap && isRefill(next.gap, input)) return takeBack(next, next.gap);
  if (!isDeletion(before, input)) {
    return input.inserted ? settle(next, Infinity) : next;
  }
  // Typing over a selection and holding a key are the writer's for certain.
  const isCertain = input.inserted !== "" || input.isRepeat;
  const erased = erase(next, input);
  return isCertain ? settle(erased, Infinity) : erased;
}

/**
 * Counts a waiting erasure as a shot, once it is too late for a keyboard to put
 * text back.
 */
export function settle(trigger: Trigger, now: number): Trigger {
  const { gap } = trigger;
  if (!gap || now - gap.lastErasedAt <= REFILL_MS) return trigger;
  return { ...trigger, volley: gap.ifLeft, gap: undefined };
}

/** `text` is what the composition opened on: usually nothing. */
export function startComposition(trigger: Trigger, text: string): Trigger {
  return { ...trigger, composition: { text, isReopened: text !== "" } };
}

export function endComposition(trigger: Trigger, committed: string): Trigger {
  const hasComposedCjk = trigger.hasComposedCjk || CJK.test(committed);
  const isLatin = committed !== "" && !hasComposedCjk;
  const held = isLatin && trigger.composition?.ifLatin;
  return {
    ...trigger,
    ...held && { volley: held, gap: undefined },
    composition: undefined,
    hasComposedCjk,
    hasCommittedLatin: trigger.hasCommittedLatin || isLatin,
  };
}

/** Whether an input is new text: what starts a run and keeps a practice alive. */
export function isNewText(trigger: Trigger, input: Input): boolean {
  if (input.isRepeat || input.inputType.startsWith("history")) return false;
  if (!trigger.composition) return hasLetterOrDigit(input.inserted);
  return input.inserted !== "" || !isKnownLatin(trigger, trigger.composition);
}

function isDeletion({ composition }: Trigger, input: Input): boolean {
  const { inputType, removed, inserted, hadSelection } = input;
  if (!removed || NEVER_A_SHOT.includes(inputType)) return false;
  if (inputType.startsWith("history")) return removed.length > inserted.length;
  if (hadSelection) return !(removed === " " && inserted === ". ");
  const isCancel = composition && !composition.isReopened &&
    removed.length > 1 && removed.length >= composition.text.length;
  return !inserted && !isCancel;
}

function erase(trigger: Trigger, input: Input): Trigger {
  const { composition, gap } = trigger;
  const volley = gap?.ifLeft ?? trigger.volley;
  const fire = (on: Volley): Volley =>
    score(on, erasureOf(input), input.isRepeat);
  // A Backspace in pinyin is no shot and one in an Android word is, but the two
  // look alike until the word is committed.
  const isHeld = composition && !input.hadSelection &&
    !isKnownLatin(trigger, composition);
  const ifLeft = isHeld ? volley : fire(volley);
  // Waiting for a refill delays the sound, so a real key waits only where one
  // is likely.
  const waits = isHeld || trigger.hasMisfired || gap?.hasFired === false ||
    mayBeKeyboards(input);
  return {
    ...trigger,
    volley: waits ? trigger.volley : ifLeft,
    composition: isHeld
      ? { ...composition, ifLatin: fire(composition.ifLatin ?? volley) }
      : composition,
    gap: {
      lastErasedAt: input.at,
      removed: input.removed + (gap?.removed ?? ""),
      hasFired: gap?.hasFired || !waits,
      ifRefilled: gap?.ifRefilled ?? { volley, ifLatin: composition?.ifLatin },
      ifLeft,
    },
  };
}

function mayBeKeyboards(
  { key = "Backspace", inputType, removed, hadSelection }: Input,
): boolean {
  if (key === null || OFTEN_REFILLED.test(removed)) return true;
  // A real Backspace erases one letter. If more went, or another key did it, a
  // keyboard is rewriting the word.
  return inputType === "deleteContentBackward" &&
    (key !== "Backspace" || (!hadSelection && /\p{L}{2}/u.test(removed)));
}

function isRefill(
  { removed }: Gap,
  { inserted, key, inputType }: Input,
): boolean {
  // Quick fingers roll from Backspace onto a letter, and a busy page may get
  // both at once. A keyboard would put back more, or a form of the same letter.
  const isNextKey = key === inserted && /^[ -~]{2}$/.test(removed + inserted) &&
    (removed === inserted || removed.toUpperCase() !== inserted) &&
    !(removed === " " && !hasLetterOrDigit(inserted));
  return inserted !== "" && !isNextKey && !inputType.startsWith("history");
}

function takeBack(trigger: Trigger, { ifRefilled, hasFired }: Gap): Trigger {
  const { volley, ifLatin } = ifRefilled;
  return {
    ...trigger,
    volley,
    gap: undefined,
    composition: trigger.composition && { ...trigger.composition, ifLatin },
    hasMisfired: trigger.hasMisfired || hasFired,
  };
}

function followComposition(trigger: Trigger, input: Input): Trigger {
  const { composition } = trigger;
  if (!composition) return trigger;
  const { removed, inserted, hadSelection } = input;
  const kept = composition.text.length - removed.length;
  return {
    ...trigger,
    composition: {
      ...composition,
      text: composition.text.slice(0, Math.max(0, kept)) + inserted,
      isReopened: composition.isReopened && !(hadSelection && removed),
    },
    hasComposedCjk: trigger.hasComposedCjk || CJK.test(inserted),
  };
}

/**
 * Android reports an edit to a reopened word as the whole word typed over. This
 * keeps only the part that changed.
 */
function withoutReopening(input: Input): Input {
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

function isKnownLatin(trigger: Trigger, composition: Composition): boolean {
  return !trigger.hasComposedCjk &&
    (trigger.hasCommittedLatin || composition.isReopened);
}

function erasureOf({ at, offset, removed }: Input): Erasure {
  return { at, offset, erased: removed.length };
}
