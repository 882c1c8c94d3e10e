/** Everything that the app sounds: the shots of one weapon, and the cadence. */
import { type ShotSize, sizeOfErasure } from "@/lib/audio/shot/sizes.ts";
import { cadence as savedCadence } from "../replica/signals.ts";
import type { Cadence } from "@/lib/record/cadence.ts";
import { Magazine } from "./magazine.ts";
import { createOutput } from "./output.ts";
import type { Weapon } from "@/lib/record/weapon.ts";

export interface Speaker {
  /** Resolves once the first weapon can be fired. */
  loaded: Promise<void>;
  /** Call it in every gesture: browsers allow sound only after one. */
  unlock(): void;
  /** Plays a shot that was rendered earlier, sized by what was erased. */
  fire(erasedCharacters: number): void;
  /** Plays a shot that the writer asked to hear, however long it takes to load. */
  demonstrate(erasedCharacters: number): void;
  /** Plays a shot at once or never, into the node that `route` joins to the output. */
  fireThrough(route: (output: AudioNode) => AudioNode): void;
  setWeapon(weapon: Pick<Weapon, "shot">): void;
  setMuted(muted: boolean): void;
  /** Starts the beat from its first step, if it is on. `cadence` replaces the saved one. */
  startCadence(cadence?: Cadence): void;
  stopCadence(): void;
  close(): void;
}

interface SpeakerOptions {
  muted?: boolean;
  /** The one saved in the armory, by default. */
  cadence?: Cadence;
}

/**
 * While the browser blocks sound or the weapon is loading, a deletion's shot
 * waits only this long. Any later, it would seem to punish a different key.
 */
const LATEST_MS = 300;

/** The beat stays down for the first part of a shot. */
const DUCK_SHARE = 0.4;

/** Throws in a browser without Web Audio. The speaker's own methods never throw. */
export function createSpeaker(
  weapon: Pick<Weapon, "shot">,
  { muted = false, cadence }: SpeakerOptions = {},
): Speaker {
  const output = createOutput();
  const { context } = output;
  let magazine = load(weapon);
  let waiting: { size: ShotSize; until: number } | undefined;
  let beat: Promise<{ stop(): void } | undefined> | undefined;

  function load({ shot }: Pick<Weapon, "shot">): Magazine {
    return new Magazine(shot, context.sampleRate, playWaiting);
  }

  function play(erasedCharacters: number, patienceMs: number): void {
    if (muted) return;
    const size = sizeOfErasure(erasedCharacters);
    waiting = { size, until: performance.now() + patienceMs };
    playWaiting();
  }

  function playWaiting(): void {
    if (!waiting || muted || context.state !== "running") return;
    if (performance.now() > waiting.until) return;
    const round = magazine.take(waiting.size);
    if (!round) return;
    waiting = undefined;
    sound(round, output.shots);
    output.duck(round.buffer.duration * DUCK_SHARE);
  }

  function sound(round: AudioBufferSourceOptions, into: AudioNode): void {
    const source = new AudioBufferSourceNode(context, round);
    source.connect(into);
    source.start();
  }

  function unlock(): void {
    // While sound is blocked this promise stays pending, so nothing awaits it.
    if (context.state !== "running") context.resume().catch(() => {});
  }

  async function loadBeat(): Promise<{ stop(): void } | undefined> {
    const chosen = cadence ?? savedCadence.value;
    if (!chosen.isOn) return undefined;
    const { playBeat } = await import("./beat.ts");
    return playBeat(chosen, output);
  }

  function stopCadence(): void {
    beat?.then((playing) => playing?.stop());
    beat = undefined;
  }

  output.setMuted(muted);
  context.addEventListener("statechange", playWaiting);
  // iOS interrupts the context when the tab is left or the screen locks.
  document.addEventListener("visibilitychange", unlock);

  return {
    unlock,
    loaded: magazine.loaded,
    fire(erasedCharacters) {
      const isReady = context.state === "running" && magazine.isLoaded;
      play(erasedCharacters, isReady ? Infinity : LATEST_MS);
    },
    demonstrate: (erasedCharacters) => play(erasedCharacters, Infinity),
    fireThrough(route) {
      const round = context.state === "running" && magazine.take("word");
      if (round) sound(round, route(output.shots));
    },
    setWeapon(next) {
      magazine.discard();
      magazine = load(next);
    },
    setMuted(next) {
      output.setMuted(muted = next);
    },
    startCadence(next) {
      stopCadence();
      cadence = next ?? cadence;
      // Drums that fail to load must not disturb the writing.
      beat = loadBeat().catch(() => undefined);
    },
    stopCadence,
    close() {
      stopCadence();
      magazine.discard();
      document.removeEventListener("visibilitychange", unlock);
      context.close().catch(() => {});
    },
  };
}
