import assert from "node:assert/strict";
import { KITS } from "@/lib/audio/drum_settings.ts";
import { createEngine } from "@/lib/audio/mod.ts";
import {
  amplitudeAt,
  assertNear,
  cut,
  energy,
  energyAbove,
  fallTime,
  frequency,
  hearPattern,
  peak,
  RATE,
  rms,
} from "./measure.ts";

function play(seconds, patch) {
  const engine = createEngine();
  patch(engine);
  return engine.render(seconds);
}

function hit(letter, tune = () => {}, seconds = 1) {
  return play(seconds, ({ EDrums }) => tune(EDrums().note(letter)))[0];
}

Deno.test("the 808 matches measurements of a real one", () => {
  const to40 = (samples) => 2 * fallTime(samples, 5, 25);
  assertNear(frequency(cut(hit("x"), 0.05, 0.3)), 50, 1);
  for (const [decay, seconds] of [[0, 0.07], [0.5, 1], [1, 2.35]]) {
    const kick = hit("x", (drums) => drums.kick.decay = decay, 3);
    assertNear(to40(kick), seconds, seconds * 0.15, "the kick's decay");
  }
  const shell = cut(hit("o", (drums) => drums.snare.snappy = 0), 0, 0.1);
  assert.ok(amplitudeAt(shell, 172) > 4 * amplitudeAt(shell, 260));
  assert.ok(amplitudeAt(shell, 340) > 2 * amplitudeAt(shell, 260));
  assert.ok(energyAbove(shell, 2000) < energy(shell) / 100);
  const snare = cut(hit("o"), 0, 0.1);
  assert.ok(energyAbove(snare, 2000) > energy(snare) / 10);
  assertNear(to40(hit("o")), 0.13, 0.03, "the snare's decay");
  assertNear(to40(hit("*")), 0.077, 0.015, "the closed hat's decay");
  assertNear(to40(hit("-")), 0.45, 0.06, "the open hat's decay");
  const hat = cut(hit("*"), 0, 0.05);
  assert.ok(energyAbove(hat, 6000) > energy(hat) * 0.85);
});

Deno.test("a pattern fills a measure, unless its steps have a length", () => {
  const [measure] = play(4, ({ EDrums }) => EDrums("xo.*"));
  assert.equal(hearPattern(measure, 0.25), "x.o...*.x.o...*.");
  const [eighths] = play(2, ({ EDrums }) => EDrums("xo.", 1 / 8));
  assert.equal(hearPattern(eighths, 0.25), "xo.xo.xo");
});

Deno.test("a closed hat cuts off an open one", () => {
  for (const machine of ["EDrums", "Drums"]) {
    const late = (pattern) =>
      peak(cut(play(0.4, (e) => e[machine](pattern, 1 / 16))[0], 0.26, 0.4));
    assert.ok(late("-...") > 0.001);
    assert.equal(late("-*.."), 0);
  }
});

Deno.test("drums.amp = Add(.5, Sine(12, .5)._) is a tremolo", () => {
  const [plain] = play(1, ({ EDrums }) => EDrums("x*o-"));
  const [shaken] = play(1, ({ EDrums, Add, Sine }) => {
    const drums = EDrums("x*o-");
    drums.amp = Add(.5, Sine(12, .5)._);
  });
  const tremolo = (i) => 0.5 + 0.5 * Math.sin(2 * Math.PI * 12 * i / RATE);
  assert.ok(peak(plain) > 0.3);
  assert.ok(peak(shaken.map((x, i) => x - plain[i] * tremolo(i))) < 1e-5);
});

Deno.test("bus.pan.seq([-1, 0, 1], 1) moves a send of .5, a measure at a time", () => {
  const [dry] = play(8, ({ EDrums }) => EDrums("x*o*"));
  const sides = play(8, ({ EDrums, Bus }) => {
    const drums = EDrums("x*o*");
    const bus = Bus();
    bus.pan.seq([-1, 0, 1], 1);
    drums.send(bus, .5);
  });
  const gains = [0, 2, 4, 6].map((at) =>
    sides.map((side) =>
      +(rms(cut(side, at, at + 2)) / rms(cut(dry, at, at + 2))).toFixed(2)
    )
  );
  assert.deepEqual(gains, [[1.5, 1], [1.5, 1.5], [1, 1.5], [1.5, 1]]);
});

Deno.test("hat.fx distorts only the hats, and seq.note changes the pattern", () => {
  const perform = (isDistorted) => {
    const { EDrums, Distortion, render } = createEngine();
    const drums = EDrums("***-", 1 / 8);
    if (isDistorted) drums.hat.fx.add(Distortion());
    const [first] = render(1);
    drums.seq.note = "xoxx**-o";
    return [first, render(4)[0]];
  };
  const [[cleanHats, cleanBeat], [hats, beat]] = [false, true].map(perform);
  assert.equal(hearPattern(cleanHats, 0.25), "***-");
  assert.equal(hearPattern(cleanBeat, 0.25), "xoxx**-oxoxx**-o");
  const crest = (samples) => peak(samples) / rms(samples);
  assert.ok(crest(hats) < crest(cleanHats) / 2);
  assert.deepEqual(cut(beat, 0.5, 1), cut(cleanBeat, 0.5, 1));
  assert.notEqual(rms(cut(beat, 1, 1.5)), rms(cut(cleanBeat, 1, 1.5)));
});

Deno.test("note, play, stop, start and kill", () => {
  const { EDrums, render } = createEngine();
  const heard = () => hearPattern(render(1)[0], 0.5);
  const drums = EDrums();
  assert.equal(heard(), "..");
  drums.note("o");
  assert.equal(heard(), "o.");
  drums.play("xo*-");
  assert.equal(heard(), "xo");
  drums.stop();
  assert.equal(heard(), "..");
  drums.start();
  assert.equal(heard(), "*-");
  drums.kill();
  assert.equal(peak(render(1)[0]), 0);
});

Deno.test("each kit plays the pattern on samples of its own", () => {
  const levels = KITS.map((kit) => {
    const [samples] = play(2, ({ Drums }) => Drums("xo*-", { kit }));
    assert.equal(hearPattern(samples, 0.5), "xo*-", kit);
    return energy(samples);
  });
  assert.equal(new Set(levels).size, 3);
  assert.equal(energy(play(2, ({ Drums }) => Drums("xo*-"))[0]), levels[0]);
  const [raised] = play(0.2, ({ Drums }) => {
    Drums("x", { pitch: 2 }).kick.pitch = 1.5;
  });
  assertNear(frequency(cut(raised, 0.02, 0.12)), 150, 2);
});

Deno.test("a kit's samplers can be struck alone, or given other samples", () => {
  const { Drums, render } = createEngine();
  const drums = Drums();
  drums.snare.note();
  assert.equal(hearPattern(render(0.5)[0], 0.5), "o");
  drums.kick.buffer = drums.snare.buffer;
  drums.note("x");
  assert.equal(hearPattern(render(0.5)[0], 0.5), "o");
});

Deno.test("an unknown letter or kit is named, and the beat goes on", () => {
  const { EDrums, Drums, render } = createEngine();
  assert.throws(() => EDrums("x*q"), /Unknown pattern letter "q"/);
  assert.throws(() => EDrums(""), /needs letters/);
  assert.throws(() => Drums("x", { kit: "jazz" }), /Unknown kit "jazz"/);
  const drums = EDrums("xo", 1 / 4);
  assert.throws(() => drums.seq.note = "x🥁", /letter "🥁"/);
  assert.throws(() => drums.play(["x", "?"]), /letter "\?"/);
  assert.equal(hearPattern(render(1)[0], 0.5), "xo");
});

for (const machine of ["EDrums", ...KITS]) {
  const make = ({ EDrums, Drums }) =>
    machine === "EDrums" ? EDrums() : Drums({ kit: machine });
  const heard = (patch) => play(1, (engine) => patch(make(engine)))[0];

  Deno.test(`${machine}: a number plays at that pitch, and that once`, () => {
    const note = heard((drums) => drums.note(440));
    assertNear(frequency(cut(note, 0.015, 0.03)), 440, 25);
    const half = heard((drums) => drums.note(440, .5));
    assertNear(peak(half) / peak(note), 0.5, 0.01);

    const tune = heard((drums) => drums.play([220, "x"], [1 / 4]));
    assertNear(frequency(cut(tune, 0.03, 0.06)), 220, 12);
    assert.ok(frequency(cut(tune, 0.6, 0.7)) < 75);
    assert.throws(() => heard((drums) => drums.play([NaN])), /note/);
  });
}
