import assert from "node:assert/strict";
import fc from "fast-check";
import { createEngine, encodeWav } from "@/lib/audio/mod.ts";
import {
  amplitudeAt,
  assertNear,
  cut,
  frequency,
  mean,
  peak,
  RATE,
  rms,
} from "./measure.ts";

/** The left channel of a patch. */
function play(seconds, patch, options = {}) {
  const engine = createEngine(options);
  patch(engine);
  return engine.render(seconds)[0];
}

Deno.test("each oscillator has the harmonics of its shape", () => {
  const { PI } = Math;
  const harmonics = {
    Sine: [1, 0, 0],
    Triangle: [8 / PI ** 2, 0, 8 / 9 / PI ** 2],
    Square: [4 / PI, 0, 4 / 3 / PI],
    Saw: [2 / PI, 1 / PI, 2 / 3 / PI],
  };
  for (const [name, levels] of Object.entries(harmonics)) {
    const samples = play(0.1, (engine) => engine[name]());
    levels.forEach((level, index) => {
      const measured = amplitudeAt(samples, 440 * (index + 1));
      assertNear(measured, level * 0.25, 0.002, `${name} ${index + 1}`);
    });
  }
  const narrow = play(0.1, ({ PWM }) => PWM({ amp: 0.5, pulsewidth: 0.25 }));
  assertNear(mean(narrow), -0.25, 0.002);
});

Deno.test("a high saw hardly aliases", () => {
  const samples = play(0.1, ({ Saw }) => Saw(4700, 0.5));
  // A naive saw folds its tenth harmonic back to 1 kHz, at 0.032.
  assert.ok(amplitudeAt(samples, 1000) < 0.001);
});

Deno.test("noise is white, and its seed decides it", () => {
  const render = (seed) => play(0.5, ({ Noise }) => Noise(0.5), { seed });
  assertNear(rms(render(1)), 0.5 / Math.sqrt(3), 0.005);
  assert.deepEqual(render(1), render(1));
  assert.notEqual(render(1)[0], render(2)[0]);
});

Deno.test("frequency = Add(440, Abs(Sine(.5, 50)._)) swings 440 to 490", () => {
  const samples = play(2, ({ Sine, Add, Abs }) => {
    const sine = Sine();
    sine.frequency = Add(440, Abs(Sine(.5, 50)._));
  });
  for (const time of [0.1, 0.25, 0.5, 0.9, 1.25, 1.5]) {
    const expected = 440 + Math.abs(50 * Math.sin(Math.PI * time));
    assertNear(frequency(cut(samples, time - .02, time + .02)), expected, 0.5);
  }
  assertNear(peak(samples), 0.25, 0.001);
});

Deno.test("Mul(sine, Sine(220, 1)._).connect() is a ring modulator", () => {
  const { Sine, Mul, render } = createEngine();
  const sine = Sine(440, 0.5)._;
  const ring = Mul(sine, Sine(220, 1)._);
  assert.equal(peak(render(0.1)[0]), 0, "maths starts disconnected");
  ring.connect();
  const [samples] = render(0.1);
  assertNear(amplitudeAt(samples, 220), 0.25, 0.001);
  assertNear(amplitudeAt(samples, 660), 0.25, 0.001);
  assertNear(amplitudeAt(samples, 440), 0, 0.001);
  ring[1] = 0.5;
  assertNear(amplitudeAt(render(0.1)[0], 440), 0.25, 0.001);
});

Deno.test("maths works on every sample, and dividing by zero is silent", () => {
  const value = (make) => play(0.001, (engine) => make(engine).connect())[9];
  assertNear(value(({ Add }) => Add(0.1, 0.2, 0.3)), 0.6, 1e-6);
  assert.equal(value(({ Abs }) => Abs(-0.5)), 0.5);
  assert.equal(value(({ Div }) => Div(1, 4)), 0.25);
  assert.equal(value(({ Mod }) => Mod(2.25, 1)), 0.25);
  assert.equal(value(({ Div }) => Div(1, 0)), 0);
  assert.equal(value(({ Div }) => Div(0, 0)), 0);
  assert.equal(value(({ Mod }) => Mod(1, 0)), 0);
  const clipped = play(0.01, ({ Clamp, Sine }) => {
    Clamp({ input: Sine(440, 1)._, min: -0.125 }).connect().max = 0.5;
  });
  assert.deepEqual([Math.min(...clipped), Math.max(...clipped)], [-.125, .5]);
});

Deno.test("a shared modulator runs at its own speed", () => {
  const samples = play(0.1, ({ Sine, Add }) => {
    const shared = Sine(100, 0.2)._;
    Add(shared, shared).connect();
  });
  assertNear(amplitudeAt(samples, 100), 0.4, 0.001);
});

Deno.test("._, connect, send and kill route a source", () => {
  const { Sine, Bus, render } = createEngine();
  const levels = () => render(0.05).map((side) => +peak(side).toFixed(3));
  const sine = Sine(1000, 0.2);
  const bus = Bus({ pan: 1, bitDepth: 4 });
  assert.deepEqual(levels(), [0.2, 0.2]);
  sine.send(bus, 1).send(bus, 0.5);
  assert.deepEqual(levels(), [0.2, 0.3]);
  assert.equal(sine._, sine);
  assert.deepEqual(levels(), [0, 0.1]);
  sine.kill();
  assert.deepEqual(levels(), [0, 0]);
  sine.connect(bus).amp *= 2;
  assert.deepEqual(levels(), [0, 0.4]);
});

Deno.test("notes are degrees, hertz or names", () => {
  const hertz = (pitch) => frequency(play(0.2, (e) => e.Sine().note(pitch)));
  const c4 = 261.626;
  const expected = [[0, c4], [2, c4 * 1.2], [7, c4 * 2], [-3, c4 * 0.75]];
  expected.push([50, 50], ["a4", 440], ["Bb3", 233.08], ["f#5", 739.99]);
  for (const [pitch, wanted] of expected) assertNear(hertz(pitch), wanted, .02);
  assert.throws(() => hertz("h2"), /Unknown note "h2"/);
});

Deno.test("a Sampler plays, reverses, trims and loops", () => {
  const buffer = Float32Array.of(1, 2, 3, 4).map((x) => x / 8);
  const heard = (options, pitch) => [
    ...play(6 / RATE, ({ Sampler }) => Sampler(buffer, options).note(pitch))
      .map((x) => x * 8),
  ];
  assert.deepEqual(heard({}), [1, 2, 3, 4, 0, 0]);
  assert.deepEqual(heard({}, -1), [4, 3, 2, 1, 0, 0]);
  assert.deepEqual(heard({}, 0.5), [1, 1.5, 2, 2.5, 3, 3.5]);
  assert.deepEqual(heard({ sampleRate: 2 * RATE }), [1, 3, 0, 0, 0, 0]);
  const trimmed = { start: 0.25, end: 0.75, loops: true };
  assert.deepEqual(heard(trimmed), [2, 3, 2, 3, 2, 3]);
});

Deno.test("a Sampler records a source, and gives it back as WAV", () => {
  const { Sampler, Sine, render } = createEngine();
  const sampler = Sampler().record(Sine(300)._, 1 / 16);
  assert.equal(peak(render(0.2)[0]), 0);
  sampler.note(2);
  assertNear(frequency(render(0.05)[0]), 600, 0.1);
  assert.equal(sampler.download().length, 44 + 2 * RATE / 8);
});

Deno.test("a WAV file has the standard header and interleaved samples", () => {
  const wav = encodeWav(
    [Float32Array.of(1, NaN), Float32Array.of(-2, .5)],
    8e3,
  );
  assert.equal(
    wav.toHex(),
    "524946462c00000057415645666d742010000000" +
      "01000200401f0000007d0000040010006461746108000000" + "ff7f018000000040",
  );
  assert.equal(createEngine().renderWav(0.5).length, 44 + 2 * RATE);
});

Deno.test("how a render is cut makes no difference", () => {
  const patched = () => {
    const e = createEngine({ seed: 4 });
    e.EDrums("xo*-", 1 / 32).fx.add(e.Schizo(1, 1 / 64), e.Reverb());
    e.Saw(e.Add(200, e.Noise(50)._)).fx.add(e.Delay(500)).pan.seq(e.Rndf(), 99);
    return e;
  };
  const [whole] = patched().render(0.3);
  const engine = patched();
  const parts = [1, 255, 1000, 13_144].flatMap((frames) => [
    ...engine.render(frames / RATE)[0],
  ]);
  assert.ok(peak(whole) > 0.1);
  assert.ok(peak(whole.map((x, i) => x - parts[i])) < 1e-5);
});

Deno.test("no setting passes the ceiling or gives NaN", () => {
  const wild = fc.constantFrom(0, -1, 1e-30, 0.5, 43, 44, 1e6, -1e300, 1e300);
  const eight = fc.array(wild, { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(eight, ([a, b, c, d, f, g, h, i]) => {
      const e = createEngine();
      const bus = e.Bus(a, b).fx.add(e.Delay(c, d), e.Reverb(f, g));
      bus.send(bus, 1e6).fx.add(e.Distortion(h), e.Schizo(1, i, a));
      e.PWM(e.Div(a, e.Sine(b, c)._), d, f).send(bus);
      e.Mod(e.Mul(g, h), i).connect(bus);
      const drums = e.EDrums("xo*-", 1 / 256, { amp: h }).send(bus);
      drums.kick.decay = drums.snare.decay = drums.hat.pitch = i;
      e.Drums("xo*-", 1 / 256, { pitch: g }).send(bus);
      for (const side of e.render(0.04)) assert.ok(peak(side) <= 0.8913);
    }),
    { seed: 2, numRuns: 60 },
  );
});

Deno.test("a bad argument is refused by name, and leaves nothing sounding", () => {
  const { Sine, Sampler, Bus, render } = createEngine();
  assert.throws(() => Sine(440, NaN), /amp must be a finite number, not NaN/);
  assert.throws(() => Sine("high"), /frequency .* not "high"/);
  assert.throws(() => Sampler([1]), /Float32Array/);
  assert.throws(() => Bus().fx.add(Bus()), /takes effects/);
  assert.throws(() => Bus().send(createEngine().Bus()), /of this engine/);
  assert.throws(() => Bus().amp = createEngine().Sine(), /another engine/);
  assert.throws(() => render(-1), /seconds/);
  assert.throws(() => render(1e9), /seconds/);
  assert.throws(() => createEngine({ bpm: 0 }), /bpm/);
  assert.equal(peak(render(0.01)[0]), 0);
});
