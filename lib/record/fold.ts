/**
 * Folds text, so that what a reader would call the same word is spelled the
 * same. Unicode's data decides: its decompositions, cases, properties and
 * collation. Each character is folded alone, once, so the time is linear.
 *
 * @module
 */

export interface Folded {
  /** Code points. A run of spaces, or of dashes, is one. */
  letters: Uint32Array;
  /** For each letter, the index in the text that it came from. */
  origins: Uint32Array;
}

const SPACE = 0x20;
const DASH = 0x2d;

/** Unicode files most of these as letters or accents; keyboards do not. */
const APOSTROPHE = /[`´ʹ-ʿ׳‘-‛′‹›]/;
/** A kana with its voicing mark is another syllable, though it sorts alike. */
const VOICING = /[\u3099\u309a]/;
/** The one accent that has a capital, which is a letter. */
const IOTA_BELOW = "\u0345";
/** These have no other spelling, and are too many to remember. */
const UNIQUE = /[\p{Unified_Ideograph}\p{Cn}\p{Co}]/u;

const foldedPlane0 = new Array<number[] | undefined>(0x10000);
const foldedAbove = new Map<number, number[]>();

export function fold(text: string): Folded {
  let letters: Uint32Array = new Uint32Array(text.length + 64);
  let origins: Uint32Array = new Uint32Array(letters.length);
  let length = 0;
  let last = SPACE;
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at)!;
    const plain = code > 0xffff
      ? foldAbovePlane0(code)
      : foldedPlane0[code] ??= foldCharacter(code);
    if (length + plain.length > letters.length) {
      [letters, origins] = [doubled(letters), doubled(origins)];
    }
    for (let i = 0; i < plain.length; i++) {
      const letter = plain[i];
      if (letter === last && (letter === SPACE || letter === DASH)) continue;
      origins[length] = at;
      letters[length++] = last = letter;
    }
    if (code > 0xffff) at++;
  }
  return {
    letters: letters.subarray(0, length),
    origins: origins.subarray(0, length),
  };
}

/** Whether a folded letter only completes the kana or Hangul syllable before it. */
export function continuesSyllable(letter: number): boolean {
  return letter === 0x3099 || letter === 0x309a ||
    (letter >= 0x1160 && letter <= 0x11ff);
}

function doubled(array: Uint32Array): Uint32Array {
  const larger = new Uint32Array(2 * array.length);
  larger.set(array);
  return larger;
}

function foldAbovePlane0(code: number): number[] {
  if (UNIQUE.test(String.fromCodePoint(code))) return [code];
  if (!foldedAbove.has(code)) foldedAbove.set(code, foldCharacter(code));
  return foldedAbove.get(code)!;
}

function foldCharacter(code: number): number[] {
  const character = String.fromCodePoint(code);
  // Down, up and down again takes ẞ to ss, ς to σ and ı to i.
  const parts = APOSTROPHE.test(character) ? "'" : character.normalize("NFKD")
    .replace(IOTA_BELOW, "").toLowerCase().toUpperCase().toLowerCase();
  const plain = [...parts].map(foldPart).join("");
  return Array.from(plain, (letter) => letter.codePointAt(0)!);
}

function foldPart(part: string): string {
  if (/\p{White_Space}/u.test(part)) return " ";
  if (part <= "~" || VOICING.test(part) || UNIQUE.test(part)) return part;
  if (/\p{Default_Ignorable_Code_Point}/u.test(part)) return "";
  if (APOSTROPHE.test(part)) return "'";
  if (/\p{Quotation_Mark}/u.test(part)) return '"';
  if (/\p{Dash}/u.test(part)) return "-";
  return /[\p{L}\p{M}\p{Nd}]/u.test(part) ? firstOfItsKind(part) : part;
}

let alphabet: { compare: Intl.Collator["compare"]; sorted: string[] };

/**
 * The first spelling met that sorts as the same letter: `l` for `ł`, `ae` for
 * `æ`, `3` for `٣`, and nothing for a mark that writers may leave out.
 */
function firstOfItsKind(letter: string): string {
  const { compare, sorted } = alphabet ??= plainAlphabet();
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const order = compare(letter, sorted[middle]);
    if (order === 0) return sorted[middle];
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  sorted.splice(low, 0, letter);
  return letter;
}

function plainAlphabet(): typeof alphabet {
  // Persian's order is Unicode's own, but it also joins the letters that differ
  // only between Arabic and Persian keyboards.
  const { compare } = new Intl.Collator("fa", { sensitivity: "base" });
  const latin = [..."abcdefghijklmnopqrstuvwxyz"];
  const pairs = latin.flatMap((first) => latin.map((next) => first + next));
  const sorted = ["", ..."0123456789", ...latin, ...pairs].sort(compare);
  return { compare, sorted };
}
