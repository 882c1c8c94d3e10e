/** Plays an engine through Web Audio. The only file here that needs a browser. */
import { checkNumber, warnOfUnknown } from "./checks.ts";

export interface Renderer {
  readonly sampleRate: number;
  render(seconds: number): Float32Array<ArrayBuffer>[];
}

export interface LiveOptions {
  /** Where the sound goes. The context's own output by default. */
  destination?: AudioNode;
  /**
   * Seconds rendered ahead, and so how late a change is heard; 0.2 by default.
   * A hidden tab's timers are slowed, and need 2 or more.
   */
  ahead?: number;
}

const CHUNK_SECONDS = 0.05;

/** A long lead is built up over several ticks, so that starting never stalls. */
const LEAD_GROWTH_SECONDS = 0.25;

/** Keeps the context supplied with sound until the returned `stop` is called. */
export function playLive(
  engine: Renderer,
  context: BaseAudioContext,
  { destination = context.destination, ahead = 0.2, ...unknown }: LiveOptions =
    {},
): { stop(): void } {
  warnOfUnknown(unknown, ["destination", "ahead"]);
  checkNumber("ahead", ahead, CHUNK_SECONDS, 60);
  const rate = context.sampleRate;
  if (engine.sampleRate !== rate) {
    throw new RangeError(
      `The engine's sampleRate is ${engine.sampleRate}, but the context's is ${rate}.`,
    );
  }
  const output = context.createGain();
  output.connect(destination);
  // Counted in whole frames, so that chunks meet with no seam.
  let nextFrame = 0;
  let lead = 0;

  function supply(): void {
    const now = Math.ceil(context.currentTime * rate);
    if (nextFrame <= now) nextFrame = now + Math.round(CHUNK_SECONDS * rate);
    lead = Math.min(ahead, lead + LEAD_GROWTH_SECONDS);
    while (nextFrame <= now + (lead + CHUNK_SECONDS) * rate) {
      const channels = engine.render(CHUNK_SECONDS);
      const source = context.createBufferSource();
      source.buffer = toAudioBuffer(channels, rate);
      source.connect(output);
      source.start(nextFrame / rate);
      nextFrame += channels[0].length;
    }
  }

  supply();
  const timer = setInterval(supply, CHUNK_SECONDS * 1000);
  return {
    stop() {
      clearInterval(timer);
      output.disconnect();
    },
  };
}

export function toAudioBuffer(
  channels: Float32Array<ArrayBuffer>[],
  sampleRate: number,
): AudioBuffer {
  const buffer = new AudioBuffer({
    length: channels[0].length,
    numberOfChannels: channels.length,
    sampleRate,
  });
  channels.forEach((samples, index) => buffer.copyToChannel(samples, index));
  return buffer;
}
