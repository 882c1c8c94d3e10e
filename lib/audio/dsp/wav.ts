import { checkSampleRate, clamp } from "../checks.ts";

const HEADER_BYTES = 44;

/** Encodes channels of equal length as a 16-bit PCM WAV file. */
export function encodeWav(
  channels: readonly Float32Array[],
  sampleRate: number,
): Uint8Array<ArrayBuffer> {
  checkSampleRate(sampleRate);
  const frames = channels[0]?.length;
  if (frames === undefined || channels.some((c) => c.length !== frames)) {
    throw new RangeError("A WAV file needs channels of equal length.");
  }
  const frameBytes = channels.length * 2;
  const bytes = new Uint8Array(HEADER_BYTES + frames * frameBytes);
  const view = new DataView(bytes.buffer);
  const tag = (at: number, text: string) =>
    bytes.set(new TextEncoder().encode(text), at);
  tag(0, "RIFF");
  view.setUint32(4, bytes.length - 8, true);
  tag(8, "WAVEfmt ");
  view.setUint32(16, 16, true); // The size of the format chunk.
  view.setUint16(20, 1, true); // Integer PCM.
  view.setUint16(22, channels.length, true);
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, sampleRate * frameBytes, true);
  view.setUint16(32, frameBytes, true);
  view.setUint16(34, 16, true); // Bits per sample.
  tag(36, "data");
  view.setUint32(40, frames * frameBytes, true);
  channels.forEach((samples, channel) => {
    for (let i = 0; i < frames; i++) {
      const level = Math.round(clamp(samples[i] || 0, -1, 1) * 32767);
      view.setInt16(HEADER_BYTES + i * frameBytes + channel * 2, level, true);
    }
  });
  return bytes;
}
