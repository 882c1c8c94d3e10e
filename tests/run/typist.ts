import { Draft } from "@/lib/run/draft.ts";
import { rangeRules } from "@/lib/run/rules.ts";

/** Drives a draft with a writer's verbs, always at the end of the text. */
export class Typist {
  now = 0;
  bangs = new Set();

  constructor(rules = rangeRules(600)) {
    this.draft = new Draft(rules);
  }

  wait(ms) {
    this.draft.advance(this.now += ms);
    if (this.draft.volley.bang) this.bangs.add(this.draft.volley.bang.at);
    return this;
  }

  replace(count, inserted, inputType, more = {}) {
    const text = this.draft.text.slice(0, this.draft.text.length - count) +
      inserted;
    this.draft.change({
      text,
      caret: text.length,
      inputType,
      isRepeat: false,
      ...more,
    }, this.now);
    return this.wait(0);
  }

  type(text, more) {
    for (const letter of text) {
      this.wait(100).replace(0, letter, "insertText", more);
    }
    return this;
  }

  erase(count = 1, more) {
    return this.replace(count, "", "deleteContentBackward", more);
  }

  /** Shows each step in turn, and commits the last. */
  compose(steps, { reopened = "", pauseMs = 250 } = {}) {
    let shown = reopened;
    this.draft.startComposition(reopened);
    for (const step of steps) {
      this.wait(pauseMs).replace(shown.length, step, "insertCompositionText");
      shown = step;
    }
    this.draft.endComposition(shown);
    return this;
  }

  get outcome() {
    this.wait(50);
    return [this.draft.text, this.draft.volley.shots.length];
  }
}
