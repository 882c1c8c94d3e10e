/**
 * One run at the page, from the first key to the sealed record. It feeds the
 * textarea and the clock to a draft, and shows, sounds and keeps what follows.
 *
 * @module
 */
import { type Change, Draft } from "@/lib/run/draft.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { hasStarted, isOpen } from "@/lib/run/run.ts";
import { REFILL_MS } from "@/lib/run/trigger.ts";
import { NO_SHOTS } from "@/lib/run/volley.ts";
import { Autosave } from "@/lib/device/records/autosave.ts";
import type { Author } from "@/lib/device/records/local.ts";
import { loadPacker } from "@/lib/device/records/packing.ts";
import { deviceTimeZone, writerDay } from "../preferences.ts";
import { author, preferences, weapon } from "../state.ts";
import { createClock } from "./clock.ts";
import { Page, type PageParts } from "./page.ts";
import { type Readout, readoutOf } from "./readout.ts";
import { listenToText } from "./text_input.ts";

interface SittingListener {
  intention(): string;
  onReadout(readout: Readout): void;
  onBang(erased: number): void;
  onPasteRefused(): void;
  /** The device would not store the record. */
  onKeepFailed(error: unknown): void;
  /** The record is final, and on the device unless that failed. */
  onSealed(record: WritingRecord, isKept: boolean): void;
}

const TICK_MS = 100;

export class Sitting {
  readonly #id = newRecordId();
  readonly #now = createClock();
  readonly #closing = new AbortController();
  readonly #listener: SittingListener;
  readonly #page: Page;
  readonly #draft: Draft;
  #shown = NO_SHOTS;
  #startedAt?: number;
  #author?: Author | null;
  #ticker?: ReturnType<typeof setInterval>;
  #autosave?: Autosave;
  #hasEnded = false;

  constructor(parts: PageParts, rules: Rules, listener: SittingListener) {
    const { signal } = this.#closing;
    const draft = this.#draft = new Draft(rules);
    this.#listener = listener;
    this.#page = new Page(parts, this.#id, signal);
    listenToText(parts.textarea, {
      isTakingText: () => {
        draft.advance(this.#now());
        if (draft.run.ending) this.#update();
        return !draft.run.ending;
      },
      onChange: (change) => this.#change(change),
      onCompositionStart: (text) => draft.startComposition(text),
      onCompositionEnd: (text) => {
        draft.endComposition(text);
        this.#update();
      },
      onPasteRefused: listener.onPasteRefused,
    }, signal);
    addEventListener("beforeunload", (event) => {
      if (draft.run.phase === "live") event.preventDefault();
    }, { signal });
  }

  setRules(rules: Rules): void {
    this.#draft.setRules(rules);
    this.#update();
  }

  /** The weapon is loaded. */
  arm(): void {
    this.#draft.arm();
    this.#update();
  }

  /** Gives the run up or, after its target, seals it. */
  stop(): void {
    this.#draft.stop(this.#now());
    this.#update();
  }

  /** The writer is leaving: an unfinished draft dies here. */
  close(): void {
    this.stop();
    this.#closing.abort();
    this.#page.wipe();
  }

  /** Whoever began the run, a guest too, whatever other tabs do next. */
  get author(): Author | null {
    return this.#author ?? null;
  }

  get isComposing(): boolean {
    return this.#draft.isComposing;
  }

  #change(change: Change): void {
    const edit = this.#draft.change(change, this.#now());
    if (edit) this.#page.showEdit(edit);
    // An erasure may be waiting to see whether the keyboard refills it.
    if (edit?.removed) setTimeout(() => this.#tick(), REFILL_MS + 1);
    this.#update({ hasTextChanged: true });
  }

  #tick(): void {
    this.#draft.advance(this.#now());
    this.#update();
  }

  /** Brings the page, the sound and the kept copy up to date with the draft. */
  #update({ hasTextChanged = false } = {}): void {
    if (this.#hasEnded) return;
    const { run, volley } = this.#draft;
    if (isOpen(run) && this.#startedAt === undefined) this.#begin();
    if (hasStarted(run) && !this.#autosave && this.#author === undefined) {
      this.#author = author.peek();
    }
    if (volley !== this.#shown) {
      const isNewBang = (volley.bang?.at ?? -1) > (this.#shown.bang?.at ?? -1);
      if (isNewBang) this.#listener.onBang(volley.bang!.erased);
      this.#page.showShots(volley.shots);
      if (isNewBang) this.#page.recoil();
      this.#shown = volley;
    }
    this.#listener.onReadout(readoutOf(this.#draft, this.#now()));
    if (run.ending) this.#end();
    else if (run.phase === "completed" && (hasTextChanged || !this.#autosave)) {
      this.#keep().refresh(() => this.#record()).catch(
        this.#listener.onKeepFailed,
      );
    }
  }

  #begin(): void {
    this.#startedAt = Date.now();
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
    loadPacker();
  }

  #end(): void {
    this.#hasEnded = true;
    clearInterval(this.#ticker);
    if (this.#draft.run.phase !== "completed") return;
    const record = this.#record();
    this.#keep().seal(record).then(() => true, (error) => {
      this.#listener.onKeepFailed(error);
      return false;
    }).then((isKept) => this.#listener.onSealed(record, isKept));
  }

  #keep(): Autosave {
    return this.#autosave ??= new Autosave(this.#id, this.author);
  }

  #record(): WritingRecord {
    const intention = this.#listener.intention();
    const fields = this.#draft.fields();
    const startedAt = this.#startedAt!;
    return {
      id: this.#id,
      ...fields,
      weapon_name: weapon.value.name,
      started_at: startedAt,
      created_at: startedAt + fields.duration_seconds * 1000,
      time_zone: deviceTimeZone(),
      day: writerDay(preferences.value, startedAt),
      ...intention.trim() && { intention: intention.trim() },
    };
  }
}

function newRecordId(): string {
  // Pages served over plain HTTP have no randomUUID.
  return crypto.randomUUID?.() ??
    crypto.getRandomValues(new Uint32Array(4)).join("-");
}
