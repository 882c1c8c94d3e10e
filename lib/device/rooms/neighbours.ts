/** The lanes beside a writer's own, and the sound of their shots. */
import type { Seat } from "@/lib/run/room.ts";
import type { Speaker } from "../sound/speaker.ts";

/** However many are shooting, one shot is heard in this time at most. */
const QUIET_MS = 6000;
const FAR_OFF = { gain: 0.16, lowPassHz: 900, pan: 0.7 };

/** Up to `count` seats in joining order, with the writer's own as near the middle as can be. */
export function lanesAround(
  seats: Seat[],
  ownId: string | undefined,
  count: number,
): Seat[] {
  const own = seats.findIndex(({ id }) => id === ownId);
  const from = Math.max(
    0,
    Math.min(own - Math.floor(count / 2), seats.length - count),
  );
  return seats.slice(from, from + count);
}

export class Earshot {
  #shots = new Map<string, number>();
  #heardAt = -Infinity;

  /** Takes in the lanes as they are now. Returns which way a shot is to be heard from, if one is. */
  notice(
    lanes: Seat[],
    ownId: string | undefined,
    now: number,
  ): -1 | 1 | undefined {
    const shooter = lanes.findIndex(({ id, shots }) =>
      id !== ownId && shots > (this.#shots.get(id) ?? Infinity)
    );
    this.#shots = new Map(lanes.map(({ id, shots }) => [id, shots]));
    if (shooter < 0 || now - this.#heardAt < QUIET_MS) return undefined;
    this.#heardAt = now;
    return shooter < lanes.findIndex(({ id }) => id === ownId) ? -1 : 1;
  }
}

/** The writer's own weapon, but quiet, dull and to one side. */
export function fireFarOff(speaker: Speaker, side: -1 | 1): void {
  speaker.fireThrough((output) => {
    const { context } = output;
    const air = new BiquadFilterNode(context, {
      type: "lowpass",
      frequency: FAR_OFF.lowPassHz,
    });
    air.connect(new GainNode(context, { gain: FAR_OFF.gain }))
      .connect(new StereoPannerNode(context, { pan: side * FAR_OFF.pan }))
      .connect(output);
    return air;
  });
}
