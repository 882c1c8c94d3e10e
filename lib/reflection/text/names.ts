/** Which words are someone's or somewhere's name. */
import {
  EMPTY_NOUNS,
  FUNCTION_WORDS,
  KIN,
  NOT_NAMES,
  OTHER_FUNCTION_WORDS,
  PLAIN_WORDS,
  setOf,
  TITLES_OF_PEOPLE,
} from "./lexicon.ts";
import {
  closesClause,
  endsPhrase,
  keysOf,
  type Prose,
  sentenceOf,
  substanceOf,
  type Word,
} from "./prose.ts";

/** One place where words look like a subject. Its label starts at `from`. */
export interface Sighting {
  kind: "name" | "thing";
  from: number;
  first: number;
  end: number;
}

/** Verbs that show a sentence's first word to be a name, which its capital cannot. */
const DEEDS = setOf(`
  said says called calls rang texted phoned asked asks told tells wrote thinks
  wants laughed visited emailed sent messaged replied cancelled canceled
  cooked reckons suggested promised offered
`);
/** What comes before a name that has no capital. */
const MEETINGS =
  /^(?:(?:\S+ )?(?:told|texted|messaged|emailed|rang|phoned|helped|met|hugged|kissed)|(?:coffee|lunch|dinner|drinks|walk|call|talked|spoke|chat|argued|fight|out) with|(?:talked|spoke|talking) to|me and)$/;
/** Words that act like people in a sentence, but are not names. */
const NOBODY = setOf(`
  work school office friend family client customer colleague guy kid boss doctor
  bank phone text email message alarm app deadline train bus flight meeting
`);
const MAX_NAME_WORDS = 4;

export function namesIn(prose: Prose): Sighting[] {
  return [...capitalNames(prose), ...lowerCaseNames(prose)];
}

/** Runs of capitalised words, except those capitalised only by their position. */
function* capitalNames(prose: Prose): Generator<Sighting> {
  const { words } = prose;
  const isPart = (word?: Word) =>
    !!word?.isCapital && !FUNCTION_WORDS.has(word.key) &&
    !/^(i'|i$)/.test(word.key);
  for (let from = 0; from < words.length; from++) {
    if (!isPart(words[from])) continue;
    let end = from + 1;
    while (
      isPart(words[end]) && !words[end].opensClause &&
      !words[end - 1].key.endsWith("'s")
    ) end++;
    const hasTitle = TITLES_OF_PEOPLE.has(words[from].key) && end > from + 1;
    const first = hasTitle ? from + 1 : from;
    const isName = end - first <= MAX_NAME_WORDS &&
      (hasTitle || isCapitalByChoice(prose, from) ||
        DEEDS.has(words[end]?.key)) &&
      !words.slice(first, end).every((word) => isNoName(prose, word)) &&
      !isHeading(prose, from) && !isCommonNoun(prose, from) &&
      !isAddress(prose, from, end);
    if (isName) {
      const hasArticle = !hasTitle && words[from - 1]?.key === "the" &&
        !words[from].opensClause && endsPhrase(prose, end - 1);
      yield {
        kind: "name",
        from: hasArticle ? from - 1 : from,
        first: from,
        end,
      };
    }
    from = end - 1;
  }
}

function* lowerCaseNames(prose: Prose): Generator<Sighting> {
  if (!prose.isLowerCase || prose.language !== "english") return;
  for (const [at, { isCapital }] of prose.words.entries()) {
    if (!isCapital && actsAsPerson(prose, at)) {
      yield { kind: "name", from: at, first: at, end: at + 1 };
    }
  }
}

/** Without its capital, a name is known by what it does: "nadia said", "met nadia". */
export function actsAsPerson(prose: Prose, at: number): boolean {
  const { words } = prose;
  const word = words[at];
  if (substanceOf(word.key, "english") < 1) return false;
  const next = keysOf(prose, { first: at + 1, end: at + 3 });
  const acts = (DEEDS.has(words[at + 1]?.key) || next === "and i") &&
    !closesClause(prose, at) &&
    (word.opensClause ||
      /^(and|but|then|so|because|when)$/.test(words[at - 1].key));
  const isMet = !word.opensClause && endsPhrase(prose, at) &&
    MEETINGS.test(keysOf(prose, { first: Math.max(0, at - 2), end: at }));
  return (acts || isMet) && !NOBODY.has(word.stem) &&
    !/..(ing|ly)$|...ed$/.test(word.key) && !isNoName(prose, word);
}

/** "Dear Tom", "you see, Tom, …" and a signature are not about anyone. */
export function isAddress(prose: Prose, first: number, end: number): boolean {
  const { words } = prose;
  if (words[first - 1]?.key === "dear") return true;
  // In "Ann, Tom, and I" the commas are a list's.
  return prose.language === "english" && words[first].opensClause &&
    closesClause(prose, end - 1) && !words[first - 1]?.isCapital &&
    (sentenceOf(prose, first).end <= end || !words[end].isCapital ||
      words[end].key === "i");
}

function isCapitalByChoice({ words, text }: Prose, at: number): boolean {
  return !words[at].opensClause ||
    (at > 0 && text.slice(words[at - 1].end, words[at].start) === ", ");
}

/** "An Essay" and "my Book" are common nouns, despite their capitals. */
function isCommonNoun({ words }: Prose, at: number): boolean {
  return !words[at].opensClause && /^(an?|my)$/.test(words[at - 1].key) &&
    !KIN.has(words[at].stem);
}

function isNoName({ language }: Prose, { key, stem }: Word): boolean {
  return NOT_NAMES.has(key) || NOT_NAMES.has(stem) ||
    TITLES_OF_PEOPLE.has(stem) ||
    PLAIN_WORDS.has(stem) || EMPTY_NOUNS.has(stem) ||
    (language === "other" && OTHER_FUNCTION_WORDS.has(stem));
}

/** A heading, a greeting or shouting: capitals there mark no name. */
function isHeading(prose: Prose, at: number): boolean {
  const { words, text } = prose;
  const { start, end, key } = words[at];
  if (/^\p{Lu}{2,}$/u.test(text.slice(start, end)) && key.length > 3) {
    return true;
  }
  const sentence = sentenceOf(prose, at);
  return sentence.end - sentence.first < 9 &&
    (!/[.!?]/.test(sentence.stop) || /^\d/.test(words[sentence.first].key)) &&
    sentence.end < words.length;
}
