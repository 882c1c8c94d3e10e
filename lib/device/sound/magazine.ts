/** Shots rendered ahead of time, so that firing one costs the typist nothing. */
import { toAudioBuffer } from "@/lib/audio/live.ts";
import type { Shot } from "@/lib/audio/shot/settings.ts";
import {
  resizeShot,
  SHOT_SIZES,
  type ShotSize,
} from "@/lib/audio/shot/sizes.ts";
import { loadShotRenderer, type ShotRenderer } from "./shot_renderer.ts";

interface Round {
  buffer: AudioBuffer;
  /** In cents. A round that has to be fired twice is detuned, so that it sounds new. */
  detune: number;
}

/** How many rounds of each size are kept ready. Small corrections come in flurries. */
const SPARES: Record<ShotSize, number> = {
  letter: 3,
  word: 2,
  sentence: 1,
  paragraph: 1,
};

/** Shots are at least 180 ms apart, so a refill within this keeps up. */
const IDLE_TIMEOUT_MS = 100;

export class Magazine {
  /** Resolves once the code and the SoundFont that the shot needs have loaded. */
  readonly loaded: Promise<void>;
  readonly #shot: Shot;
  readonly #sampleRate: number;
  readonly #onLoad: () => void;
  readonly #fresh = new Map(SHOT_SIZES.map((size) => [size, [] as Round[]]));
  readonly #spent = new Map<ShotSize, Round>();
  #render?: ShotRenderer;
  #wanted: ShotSize = "letter";
  #isRefilling = false;
  #isDiscarded = false;

  /** `onLoad` is called each time a round is ready. */
  constructor(shot: Shot, sampleRate: number, onLoad: () => void) {
    this.#shot = shot;
    this.#sampleRate = sampleRate;
    this.#onLoad = onLoad;
    this.loaded = loadShotRenderer(shot, sampleRate).then((render) => {
      this.#render = render;
      this.#refillSoon();
    });
  }

  get isLoaded(): boolean {
    return this.#render !== undefined;
  }

  /** The next round of a size, or nothing if none has been rendered yet. */
  take(size: ShotSize): Round | undefined {
    this.#wanted = size;
    this.#refillSoon();
    const fresh = this.#fresh.get(size)!.shift();
    if (fresh) this.#spent.set(size, fresh);
    const spent = this.#spent.get(size);
    const detune = (Math.random() * 2 - 1) * this.#shot.var * 3;
    return fresh ?? (spent && { ...spent, detune });
  }

  discard(): void {
    this.#isDiscarded = true;
  }

  #refillSoon(): void {
    if (this.#isRefilling || !this.#render) return;
    this.#isRefilling = true;
    whenIdle(() => {
      this.#isRefilling = false;
      const size = this.#mostNeeded();
      if (!size || this.#isDiscarded) return;
      const sampleRate = this.#sampleRate;
      const shot = resizeShot(this.#shot, size);
      const samples = this.#render!(shot, { sampleRate, seed: Math.random() });
      const buffer = toAudioBuffer([samples], sampleRate);
      this.#fresh.get(size)!.push({ buffer, detune: 0 });
      this.#onLoad();
      this.#refillSoon();
    });
  }

  /** The size to render next: any that has run out, starting with the last one fired. */
  #mostNeeded(): ShotSize | undefined {
    // With no variation every round is the same, so a used one serves again.
    const sizes = [this.#wanted, ...SHOT_SIZES].filter((size) =>
      this.#shot.var > 0 || !this.#spent.has(size)
    );
    const count = (size: ShotSize) => this.#fresh.get(size)!.length;
    return sizes.find((size) => count(size) === 0) ??
      sizes.find((size) => this.#shot.var > 0 && count(size) < SPARES[size]);
  }
}

function whenIdle(work: () => void): void {
  // Safari has no requestIdleCallback.
  if (typeof requestIdleCallback !== "function") setTimeout(work, 20);
  else requestIdleCallback(work, { timeout: IDLE_TIMEOUT_MS });
}
