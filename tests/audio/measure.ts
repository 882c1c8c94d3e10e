/** Measurements on samples, written apart from the engine that they judge. */

export const RATE = 48_000;

export const decibels = (powerRatio) => 10 * Math.log10(powerRatio);

export function cut(samples, from, to, rate = RATE) {
  return samples.subarray(Math.round(from * rate), Math.round(to * rate));
}

export function peak(samples) {
  return samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
}

export function energy(samples) {
  return samples.reduce((sum, x) => sum + x * x, 0);
}

export const rms = (samples) => Math.sqrt(energy(samples) / samples.length);

export function mean(samples) {
  return samples.reduce((sum, x) => sum + x, 0) / samples.length;
}

/** The amplitude of one frequency, by the Goertzel recurrence. */
export function amplitudeAt(samples, hertz, rate = RATE) {
  const k = 2 * Math.cos(2 * Math.PI * hertz / rate);
  let last = 0;
  let before = 0;
  for (let i = 0; i < samples.length; i++) {
    const next = samples[i] + k * last - before;
    before = last;
    last = next;
  }
  const power = last * last + before * before - k * last * before;
  return 2 * Math.sqrt(Math.max(0, power)) / samples.length;
}

/** The energy under `hertz`, by Parseval's theorem over the bins below it. */
export function energyBelow(samples, hertz, rate = RATE) {
  const { length } = samples;
  let sum = mean(samples) ** 2 * length;
  for (let bin = 1; bin * rate / length < hertz; bin++) {
    sum += amplitudeAt(samples, bin * rate / length, rate) ** 2 * length / 2;
  }
  return sum;
}

export function energyAbove(samples, hertz, rate = RATE) {
  return energy(samples) - energyBelow(samples, hertz, rate);
}

/**
 * What lies above 2 kHz, by a windowed sinc. Unlike a spectrum of a short cut,
 * it does not mistake the cut's own edges for treble.
 */
export function treble(samples, rate = RATE) {
  const reach = 100;
  const cutoff = 2 * Math.PI * 2000 / rate;
  const lowPass = Array.from({ length: 2 * reach + 1 }, (_, index) => {
    const n = index - reach;
    const sinc = n === 0 ? cutoff : Math.sin(cutoff * n) / n;
    return sinc / Math.PI * Math.cos(Math.PI * n / (2 * reach)) ** 2;
  });
  return samples.map((x, at) =>
    lowPass.reduce((rest, k, i) => rest - k * (samples[at + i - reach] ?? 0), x)
  );
}

/** The strongest frequency in a range, to half a percent. */
export function strongest(samples, from, to, rate = RATE) {
  let best = { hertz: from, amplitude: 0 };
  for (let hertz = from; hertz < to; hertz *= 1.005) {
    const amplitude = amplitudeAt(samples, hertz, rate);
    if (amplitude > best.amplitude) best = { hertz, amplitude };
  }
  return best.hertz;
}

/** The frequency of a plain wave, from its upward zero crossings. */
export function frequency(samples, rate = RATE) {
  const crossings = [];
  for (let i = 1; i < samples.length; i++) {
    const [a, b] = [samples[i - 1], samples[i]];
    if (a < 0 && b >= 0) crossings.push(i + a / (a - b));
  }
  return (crossings.length - 1) * rate / (crossings.at(-1) - crossings[0]);
}

/** Seconds for the energy still to come to fall from `-from` to `-to` dB. */
export function fallTime(samples, from, to, rate = RATE) {
  const total = energy(samples);
  const reach = (drop) => {
    let left = total;
    const limit = total * 10 ** (-drop / 10);
    return samples.findIndex((x) => (left -= x * x) <= limit);
  };
  return (reach(to) - reach(from)) / rate;
}

export function assertNear(actual, expected, tolerance, what = "value") {
  if (Math.abs(actual - expected) <= tolerance) return;
  throw new Error(`${what} is ${actual}, not ${expected} ± ${tolerance}`);
}

/** Which drum starts each step: x, o, * or -, and a dot where none does. */
export function hearPattern(samples, stepSeconds, rate = RATE) {
  const steps = Math.floor(samples.length / rate / stepSeconds + 1e-6);
  return Array.from({ length: steps }, (_, step) => {
    const part = (from, to) =>
      cut(samples, step * stepSeconds + from, step * stepSeconds + to, rate);
    const attack = part(0, 0.04);
    const before = step > 0 ? part(-0.04, 0) : [];
    if (energy(attack) <= energy(before) * 1.2 + 1e-4) return ".";
    const share = (hertz) => energyBelow(attack, hertz, rate) / energy(attack);
    if (share(140) > 0.6) return "x";
    if (
      energyBelow(attack, 4000, rate) - energyBelow(attack, 140, rate) >
        energy(attack) * 0.4
    ) return "o";
    const hiss = (samples) => energyAbove(samples, 4000, rate);
    return hiss(part(0.1, 0.14)) > hiss(attack) / 100 ? "-" : "*";
  }).join("");
}
