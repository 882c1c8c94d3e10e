/** The Web Audio graph: shots and the beat, then mute, then the ceiling. */
import { underCeiling } from "@/lib/audio/dsp/ceiling.ts";

export interface Output {
  context: AudioContext;
  /** Where shots play. */
  shots: AudioNode;
  /** Where the beat plays. */
  beat: AudioNode;
  /** Dips the beat, and lets it swell back after `seconds`. */
  duck(seconds: number): void;
  setMuted(muted: boolean): void;
}

/** A curve spans -1 to 1, so the mix is scaled into it to leave room for overs. */
const HEADROOM = 4;
const CURVE_POINTS = 4097;
const DUCKED = 0.2;

export function createOutput(): Output {
  const context = new AudioContext();
  const curve = Float32Array.from(
    { length: CURVE_POINTS },
    (_, i) => underCeiling((2 * i / (CURVE_POINTS - 1) - 1) * HEADROOM),
  );
  const mix = new GainNode(context, { gain: 1 / HEADROOM });
  const beat = new GainNode(context);
  beat.connect(mix).connect(new WaveShaperNode(context, { curve }))
    .connect(context.destination);
  return {
    context,
    shots: mix,
    beat,
    duck(seconds) {
      const now = context.currentTime;
      beat.gain.cancelScheduledValues(now)
        .setTargetAtTime(DUCKED, now, 0.004)
        .setTargetAtTime(1, now + seconds, 0.15);
    },
    setMuted(muted) {
      const level = muted ? 0 : 1 / HEADROOM;
      mix.gain.setTargetAtTime(level, context.currentTime, 0.002);
    },
  };
}
