/**
 * A person's run in progress: its text, and all that is counted about it. It
 * joins the pure steps of this folder, and like them is told the time.
 *
 * @module
 */
import { type Edit, findEdit, type Span, wordsAdded } from "./edit.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import { addSample, createRhythm, type Sample } from "@/lib/record/rhythm.ts";
import type { Rules } from "./rules.ts";
import * as run from "./run.ts";
import { endsSentence } from "./sentence_end.ts";
import * as trigger from "./trigger.ts";
import type { Volley } from "./volley.ts";
import { countWords } from "@/lib/record/words.ts";

/** What an `input` event says about a change to the text. */
export interface Change extends trigger.Origin {
  text: string;
  caret: number;
  /** What the writer had selected just before, if anything. */
  selection?: Span;
}

/** The fields of a record that the writing itself decides. */
type DraftFields = Pick<
  WritingRecord,
  | "text"
  | "word_count"
  | "shots_fired"
  | "duration_seconds"
  | "target_seconds"
  | "target_words"
  | "mode"
  | "silence_seconds"
  | "rhythm"
>;

export class Draft {
  run: run.Run;
  text = "";
  words = 0;
  #trigger = trigger.NEW_TRIGGER;
  #samples: Sample[] = [];
  /**
   * The text to store if the writer erases everything after the goal, at once
   * or key by key.
   */
  #beforeErasing = "";
  /**
   * The text that was lost after the goal by selecting all and pressing a key.
   * It is stored all the same.
   */
  #rescued = "";

  constructor(rules: Rules) {
    this.run = run.createRun(rules);
  }

  get volley(): Volley {
    return this.#trigger.volley;
  }

  get isComposing(): boolean {
    return this.#trigger.composition !== undefined;
  }

  get hasRescuedText(): boolean {
    return this.#rescued !== "";
  }

  /** A quick first key can come before the page has loaded the writer's rules. */
  setRules(rules: Rules): void {
    const isDecided = this.run.ending || this.run.phase === "completed";
    if (!isDecided) this.run = { ...this.run, rules };
  }

  arm(): void {
    this.run = run.arm(this.run);
  }

  /**
   * Applies what has happened by `now` with no input: a waiting shot fires, or
   * the run ends.
   */
  advance(now: number): void {
    this.#trigger = trigger.settle(this.#trigger, now);
    this.run = run.advance(this.run, now, this.words > 0);
  }

  stop(now: number): void {
    this.advance(now);
    this.run = run.stop(this.run);
  }

  /**
   * Applies a change and returns its edit. Returns undefined if the run had
   * already ended.
   */
  change(change: Change, now: number): Edit | undefined {
    this.advance(now);
    if (this.run.ending) return undefined;
    const { text, caret, selection, ...origin } = change;
    const edit = findEdit(this.text, text, caret, selection);
    const hadSelection = selection !== undefined;
    const input = { ...edit, ...origin, at: now, hadSelection };
    if (this.run.phase === "completed") this.#rescue(input);

    this.words += wordsAdded(this.text, edit);
    this.text = text;
    const isErasingLate = this.run.phase === "completed" && !edit.inserted;
    if (this.words > 0 && !isErasingLate) this.#beforeErasing = text;
    this.run = trigger.isNewText(this.#trigger, input)
      ? run.write(this.run, now)
      : run.touch(this.run, now);
    const isMidSentence = !endsSentence(text, caret) || !endsSentence(text);
    this.run = { ...run.count(this.run, this.words), isMidSentence };
    if (run.isOpen(this.run)) {
      this.#trigger = trigger.judge(this.#trigger, input);
      addSample(this.#samples, [this.#sinceStart(now), text.length]);
    }
    return edit;
  }

  startComposition(openedOn: string): void {
    this.#trigger = trigger.startComposition(this.#trigger, openedOn);
  }

  endComposition(committed: string): void {
    this.#trigger = trigger.endComposition(this.#trigger, committed);
  }

  fields(): DraftFields {
    const { mode, targetMs, targetWords, silenceMs } = this.run.rules;
    const { shots } = trigger.settle(this.#trigger, Infinity).volley;
    const text = this.#recordText();
    return {
      text,
      word_count: text === this.text ? this.words : countWords(text),
      shots_fired: shots.length,
      duration_seconds: Math.round(run.durationMs(this.run) / 1000),
      target_seconds: targetMs / 1000,
      ...targetWords && { target_words: targetWords },
      mode,
      ...mode === "practice" && { silence_seconds: silenceMs / 1000 },
      rhythm: createRhythm(
        this.#samples,
        shots.map((
          { at, offset, erased },
        ) => [this.#sinceStart(at), offset, erased]),
      ),
    };
  }

  #rescue({ removed, inserted, hadSelection, inputType }: trigger.Input): void {
    if (hadSelection && removed.trim() === this.text.trim()) {
      this.#rescued = this.#recordText();
    } else if (inputType === "historyUndo") {
      const isBack = inserted.length > this.#rescued.length / 2;
      if (isBack) this.#rescued = "";
    }
  }

  #recordText(): string {
    if (!this.#rescued) return this.words > 0 ? this.text : this.#beforeErasing;
    // A single word is taken to be the stray key. More than that is new
    // writing, so both texts are stored.
    return this.words > 1 ? `${this.#rescued}\n\n${this.text}` : this.#rescued;
  }

  #sinceStart(now: number): number {
    return Math.round(now - this.run.startedAt);
  }
}
