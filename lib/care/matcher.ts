/**
 * Finds the phrases of every language in one pass over a text. The phrases form
 * a tree with a word on each branch. A branch is built when a text first takes
 * it, so the many combinations that the lists allow cost nothing until then.
 *
 * @module
 */
import {
  ANY_WORD,
  createParser,
  type Language,
  type Phrase,
} from "./language.ts";
import { readTokens, spell, spellingsIn, type TokenKind } from "./tokens.ts";

/** The marks that each kind of phrase may reach over. */
const SKIPPED_MARKS = {
  statements: ["comma", "line"],
  denials: ["line"],
  idioms: [],
  graveWords: ["line"],
  nearWords: ["line"],
  writerWords: [],
  losses: ["line"],
} satisfies Partial<Record<keyof Language, TokenKind[]>>;

export type Kind = keyof typeof SKIPPED_MARKS;

/** Offsets in the text. `end` is that of the phrase's last word. */
export interface Span {
  start: number;
  end: number;
}

export interface Match extends Span {
  language: Language;
}

export type Matches = Record<Kind, Match[]>;

/** What is left of a phrase: its parts from `at` on, and then `after`. */
interface Rest {
  phrase: Phrase;
  at: number;
  after?: Rest;
}

interface Tree {
  language: Language;
  kind: Kind;
  fillers: Set<string>;
  marks: TokenKind[];
}

class Branch {
  readonly rests: Rest[] = [];
  #next?: Map<string, Branch>;
  #endsPhrase = false;

  constructor(readonly tree: Tree) {}

  get next(): Map<string, Branch> {
    if (!this.#next) {
      this.#next = new Map();
      for (const rest of this.rests) this.#grow(rest, this.#next);
    }
    return this.#next;
  }

  get endsPhrase(): boolean {
    return this.next && this.#endsPhrase;
  }

  #grow({ phrase, at, after }: Rest, next: Map<string, Branch>): void {
    const part = phrase[at];
    const rest = { phrase, at: at + 1, after };
    if (typeof part === "string") {
      if (!next.has(part)) next.set(part, new Branch(this.tree));
      next.get(part)!.rests.push(rest);
    } else if (part) {
      for (const one of part) {
        this.#grow({ phrase: one, at: 0, after: rest }, next);
      }
    } else if (after) this.#grow(after, next);
    else this.#endsPhrase = true;
  }
}

/** A phrase that the text has begun. */
interface Attempt extends Span {
  branch: Branch;
}

/** What is worked out once for each distinct word. */
interface Word {
  spelling: string;
  /** The names of the branches that it may take. */
  keys: string[];
  firstBranches: Branch[];
}

const KINDS = Object.keys(SKIPPED_MARKS) as Kind[];
const MAX_KNOWN_WORDS = 20_000;
/** V8 stores a longer word as a view of its text, which would keep all of that in memory. */
const MAX_KNOWN_LENGTH = 12;
const MARK: Word = { spelling: "", keys: ["."], firstBranches: [] };

/** Returns a function that takes time linear in its text's length. */
export function createMatcher(
  languages: Language[],
): (text: string) => Matches {
  const firstBranches = new Map<string, Branch[]>();
  const usualSpellings = new Map<string, string[]>();
  for (const language of languages) {
    for (const root of rootsOf(language)) {
      for (const [key, branch] of root.next) append(firstBranches, key, branch);
    }
    for (const line of language.spellings.split(/[,\n]/)) {
      const [usual, ...others] = spellingsIn(line);
      for (const other of others) append(usualSpellings, other, usual);
    }
  }
  const beginnings = beginningsIn(languages);

  function wordOf(written: string): Word {
    const spelling = spell(written);
    const keys = [ANY_WORD];
    for (const one of [spelling, ...usualSpellings.get(spelling) ?? []]) {
      keys.push(one);
      for (const beginning of beginnings.get(one.slice(0, 3)) ?? []) {
        if (one.startsWith(beginning)) keys.push(`${beginning}*`);
      }
    }
    if (/^\d+$/.test(spelling)) keys.push("#");
    const first: Branch[] = [];
    for (const key of keys) first.push(...firstBranches.get(key) ?? []);
    return { spelling, keys, firstBranches: first };
  }

  const known = new Map<string, Word>();
  function recall(written: string): Word {
    let word = known.get(written);
    if (word) return word;
    word = wordOf(written);
    if (known.size === MAX_KNOWN_WORDS) known.clear();
    if (written.length <= MAX_KNOWN_LENGTH) known.set(written, word);
    return word;
  }

  return (text) => match(text, recall);
}

function rootsOf(language: Language): Branch[] {
  const parse = createParser(language.lists);
  const fillers = new Set(spellingsIn(language.fillers));
  return KINDS.map((kind) => {
    const marks = SKIPPED_MARKS[kind];
    const root = new Branch({ language, kind, fillers, marks });
    root.rests.push({ phrase: [parse(language[kind])], at: 0 });
    return root;
  });
}

/** The words that the lists end with a star, by their first three letters. */
function beginningsIn(languages: Language[]): Map<string, string[]> {
  const sources = languages.flatMap((language) => [
    ...KINDS.map((kind) => language[kind]),
    ...Object.values(language.lists),
  ]);
  const starred = sources.join(" ").split(/[\s,()[\]-]+/)
    .filter((word) => word.endsWith("*")).map(spell);
  const beginnings = new Map<string, string[]>();
  for (const word of new Set(starred)) {
    append(beginnings, word.slice(0, 3), word);
  }
  return beginnings;
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  lists.set(key, [...lists.get(key) ?? [], item]);
}

function match(text: string, wordOf: (written: string) => Word): Matches {
  const matches = Object.fromEntries(
    KINDS.map((kind) => [kind, [] as Match[]]),
  ) as Matches;
  let attempts: Attempt[] = [];

  function keep(attempt: Attempt): void {
    for (const { branch } of attempts) if (branch === attempt.branch) return;
    attempts.push(attempt);
  }

  function take(branch: Branch, start: number, end: number): void {
    const { kind, language } = branch.tree;
    if (branch.endsPhrase) matches[kind].push({ start, end, language });
    if (branch.next.size > 0) keep({ branch, start, end });
  }

  function read(kind: TokenKind, start: number, end: number): void {
    const word = kind === "word" ? wordOf(text.slice(start, end)) : MARK;
    if (attempts.length === 0 && word.firstBranches.length === 0) return;
    const begun = attempts;
    attempts = [];
    // Of two attempts on one branch the later is kept, as it is the shorter.
    for (const branch of word.firstBranches) take(branch, start, end);
    for (const attempt of begun) {
      const { next, tree } = attempt.branch;
      for (const key of word.keys) {
        const branch = next.get(key);
        if (!branch) continue;
        take(branch, attempt.start, word === MARK ? attempt.end : end);
      }
      const isSkipped = word === MARK
        ? tree.marks.includes(kind)
        : tree.fillers.has(word.spelling);
      if (isSkipped) keep(attempt);
    }
  }

  readTokens(text, read);
  read("stop", text.length, text.length);
  return matches;
}
