import assert from "node:assert/strict";
import { createEngine } from "@/lib/audio/mod.ts";
import {
  amplitudeAt,
  assertNear,
  cut,
  fallTime,
  frequency,
  peak,
  RATE,
} from "./measure.ts";

/** What an effect makes of one click. */
function answer(seconds, makeEffect) {
  const engine = createEngine();
  engine.Sampler(Float32Array.of(0.5)).note().fx.add(makeEffect(engine));
  return engine.render(seconds);
}

Deno.test("Delay echoes on the sample, in samples or in measures", () => {
  const echoes = (makeEffect, seconds) =>
    [...answer(seconds, makeEffect)[0].entries()].filter(([, x]) => x > 1e-9);
  assert.deepEqual(echoes(({ Delay }) => Delay(100), 350 / RATE), [
    [0, 0.5],
    [100, 0.5],
    [200, 0.25],
    [300, 0.125],
  ]);
  const wetOnly = ({ Delay }) => Delay({ time: 1 / 8, feedback: 0, dry: 0 });
  assert.deepEqual(echoes(wetOnly, 1), [[RATE / 4, 0.5]]);
  assert.equal(echoes(({ Delay }) => Delay(), 0.6)[1][0], RATE / 2);
  const runaway = echoes(({ Delay }) => Delay(100, 5), 250 / RATE);
  assertNear(runaway[2][1], 0.5 * 0.95, 1e-6);
});

Deno.test("Distortion follows its curve, and fx.remove takes it off", () => {
  const { Sine, Distortion, Reverb, render } = createEngine();
  const distortion = Distortion();
  const sine = Sine(400, 1).fx.add(distortion);
  const [driven] = render(0.1);
  assertNear(peak(driven), 50 / 51 / Math.log2(50), 1e-4);
  assert.ok(amplitudeAt(driven, 1200) > 0.05);
  sine.fx.add(Reverb(), Reverb(), Distortion());
  assert.equal(sine.fx.remove(distortion).fx.length, 3);
  assert.equal(sine.fx.remove(2).fx.length, 2);
  assert.equal(sine.fx.remove("Reverb").fx.length, 0);
  sine.fx.add(distortion).fx.remove().amp = 0.5;
  assert.ok(amplitudeAt(render(0.1)[0], 1200) < 1e-4);
});

Deno.test("Schizo replays the recent past: straight, reversed or repitched", () => {
  const ramp = Float32Array.from({ length: 1000 }, (_, i) => i / 2000);
  const stutter = (options, source = (e) => e.Sampler(ramp).note()) => {
    const engine = createEngine();
    const plain = { chance: 1, rate: 1000, reverseChance: 0, pitchChance: 0 };
    source(engine).fx.add(engine.Schizo({ ...plain, ...options }));
    const [left, right] = engine.render(0.1);
    assert.deepEqual(left, right);
    return left;
  };
  assert.equal(stutter({ chance: 0 })[1300], 0);
  assertNear(stutter({})[1300], ramp[300], 1e-6);
  assertNear(stutter({})[2300], ramp[300], 1e-6);
  assertNear(stutter({ reverseChance: 1 })[1300], ramp[700], 1e-6);
  const octave = { pitchChance: 1, pitchMin: 2, pitchMax: 2 };
  const raised = stutter(octave, ({ Sine }) => Sine(480));
  assertNear(frequency(cut(raised, 0.03, 0.1)), 960, 1);
});

Deno.test("Reverb rings longer in a larger room, and is wide", () => {
  const ring = (roomSize) => answer(2, (e) => e.Reverb({ roomSize, dry: 0 }));
  const [left, right] = ring(0.8);
  assert.ok(fallTime(left, 5, 25) > 2 * fallTime(ring(0.1)[0], 5, 25));
  assert.ok(peak(cut(left, 1.9, 2)) < peak(left) / 100);
  assert.ok(peak(left.map((x, i) => x - right[i])) > peak(left) / 2);
});

Deno.test("one effect on two sources keeps them apart", () => {
  const { Sampler, Delay, render } = createEngine();
  const delay = Delay(100, 0);
  Sampler(Float32Array.of(0.5), { pan: -1 }).note().fx.add(delay);
  Sampler({ pan: 1 }).fx.add(delay);
  const [left, right] = render(0.01);
  assert.equal(left[100], 0.5);
  assert.ok(peak(right) < 1e-9);
});
