import assert from "node:assert/strict";
import { toHertz } from "@/lib/audio/engine/notes.ts";
import { createEngine } from "@/lib/audio/mod.ts";
import { assertNear, cut, frequency, peak, RATE } from "./measure.ts";

const take = (count, next) => Array.from({ length: count }, next);

/** The frames at which a patch strikes the click that it is given. */
function strikes(seconds, patch, options) {
  const engine = createEngine(options);
  patch(engine.Sampler(Float32Array.of(0.5)), engine);
  const [samples] = engine.render(seconds);
  return [...samples.keys()].filter((frame) => samples[frame] !== 0);
}

Deno.test("steps land on their exact sample, and never drift", () => {
  const uneven = strikes(0.02, (click) => click.note.seq(1, [100, 333]));
  assert.deepEqual(uneven, [0, 100, 433, 533, 866]);
  const options = { bpm: 133, sampleRate: 44_100 };
  const frames = strikes(10, (click) => click.play(1, 1 / 16), options);
  const step = 44_100 * 60 / 133 / 4;
  assert.deepEqual(frames, take(89, (_, i) => Math.round(i * step)));
});

Deno.test("Seq calls a function, and starts, stops and changes rate", () => {
  const { Seq, render } = createEngine();
  let calls = 0;
  const seq = Seq(() => calls++, 1 / 4);
  const callsInOneSecond = () => {
    calls = 0;
    render(1);
    return calls;
  };
  assert.equal(callsInOneSecond(), 2);
  seq.rate = 2;
  assert.equal(callsInOneSecond(), 4);
  seq.stop();
  assert.equal(callsInOneSecond(), 0);
  seq.start();
  assert.equal(callsInOneSecond(), 4);
  seq.kill();
  assert.equal(callsInOneSecond(), 0);
});

Deno.test("Seq drives a target's methods and properties, after an offset", () => {
  const { Seq, Sine, render } = createEngine();
  const target = Sine(100, 0);
  const seq = Seq({
    target,
    note: [200, 300, "a4"],
    amp: [0.25, 0.5],
    durations: 4800,
    offset: 4800,
  });
  const heard = () => {
    const [samples] = render(0.1);
    return [Math.round(frequency(samples)), +peak(samples).toFixed(2)];
  };
  assert.equal(peak(render(0.1)[0]), 0);
  assert.deepEqual(take(4, heard), [
    [200, 0.25],
    [300, 0.5],
    [440, 0.25],
    [200, 0.5],
  ]);
  seq.note = [700];
  assert.deepEqual(heard(), [700, 0.25]);
});

Deno.test(".seq chains, replaces, and follows the notes without durations", () => {
  const { Sine, render } = createEngine();
  const sine = Sine().amp.seq([0.125, 0.5]).pan.seq(0, 100)
    .note.seq([900], 1).note.seq([200, 400, 600], 4800);
  const [samples] = render(0.3);
  [[200, 0.125], [400, 0.5], [600, 0.125]].forEach(([hertz, amp], step) => {
    const part = cut(samples, step / 10, (step + 1) / 10);
    assertNear(frequency(part), hertz, 0.1);
    assertNear(peak(part), amp, 0.001);
  });
  sine.note.values.reverse();
  assertNear(frequency(render(0.1)[0]), 600, 0.1);
  sine.stop();
  assertNear(frequency(render(0.3)[0]), 600, 0.1);
  sine.resume();
  assertNear(frequency(render(0.1)[0]), 400, 0.1);
});

Deno.test("a Pattern can be rearranged in every way", () => {
  const { Pattern } = createEngine();
  const cases = [
    [(p) => p, [1, 2, 5, 3, 1]],
    [(p) => p.reverse(), [3, 5, 2, 1, 3]],
    [(p) => p.rotate(1), [3, 1, 2, 5, 3]],
    [(p) => p.rotate(-5), [2, 5, 3, 1, 2]],
    [(p) => p.transpose(2), [3, 4, 7, 5, 3]],
    [(p) => p.scale(2), [2, 4, 10, 6, 2]],
    [(p) => p.invert(), [1, 0, -3, -1, 1]],
    [(p) => p.flip(), [5, 3, 1, 2, 5]],
    [(p) => p.range(1, 2), [2, 5, 2, 5, 2]],
    [(p) => p.repeat(2, 3), [1, 2, 2, 2, 5]],
    [(p) => p.set([7, 8]), [7, 8, 7, 8, 7]],
    [(p) => p.scale(2).store().reverse().switch(1), [2, 4, 10, 6, 2]],
    [(p) => p.scale(2).store().reset(), [1, 2, 5, 3, 1]],
    [(p) => Object.assign(p, { stepSize: -1 }), [3, 5, 2, 1, 3]],
    [(p) => Object.assign(p, { stepSize: 0.5 }), [1, 1, 2, 2, 5]],
    [(p) => Object.assign(p, { phase: 2 }), [5, 3, 1, 2, 5]],
  ];
  for (const [change, expected] of cases) {
    const pattern = change(Pattern(1, 2, 5, 3));
    assert.deepEqual(take(5, () => pattern.next()), expected, String(change));
  }
  const ten = take(10, (_, i) => i);
  const { values } = Pattern(ten).shuffle();
  assert.notDeepEqual(values, ten);
  assert.deepEqual(values.toSorted(), ten);
});

Deno.test("Arp spells its chord in each order, over its octaves", () => {
  const played = (count, make) => {
    const { Arp, render } = createEngine();
    const notes = [];
    make(Arp).target = { note: (pitch) => notes.push(pitch) };
    render(count * 100 / RATE);
    return notes.join(" ");
  };
  const triad = (order) => (Arp) => Arp([0, 2, 4], 100, order);
  assert.equal(played(4, triad("up")), "0 2 4 0");
  assert.equal(played(4, triad("down")), "4 2 0 4");
  assert.equal(played(7, triad("updown")), "0 2 4 4 2 0 0");
  assert.equal(played(5, triad("updown2")), "0 2 4 2 0");
  assert.equal(played(4, (Arp) => Arp([0, 2], 100, "up", 2)), "0 2 7 9");
  const named = (Arp) => Arp({ chord: "c4min7", speed: 100, mult: 2 });
  assert.equal(played(5, named), "c4 d#4 g4 a#4 c5");
  assert.equal(played(3, (Arp) => named(Arp).chord("g3")), "g3 b3 d4");
  assert.throws(() => played(1, triad("sideways")), /"sideways"/);
  assert.throws(() => played(1, (Arp) => Arp("c4odd")), /chord "odd"/);
});

Deno.test("Arp keeps rising past the highest name and the highest degree", () => {
  const { Arp } = createEngine();
  for (const chord of ["c4maj", "b9maj", [0, 2, 4]]) {
    const hertz = Arp(chord, 100, "up", 8).notes.values.map(toHertz);
    for (let i = 3; i < 24; i++) assertNear(hertz[i] / hertz[i - 3], 2, 1e-9);
  }
});

Deno.test("Rndi and Rndf draw anew within their range, by the seed", () => {
  const { Rndi, Rndf, rndi, rndf } = createEngine({ seed: 9 });
  assert.deepEqual(new Set(take(200, Rndi(2, 5))), new Set([2, 3, 4, 5]));
  assert.deepEqual(new Set(take(200, Rndi(2))), new Set([0, 1, 2]));
  const fractions = take(200, Rndf());
  assert.equal(new Set(fractions).size, 200);
  assert.ok(fractions.every((x) => x >= 0 && x < 1));
  assert.equal(Rndf(0, 1, 3)().length, 3);
  assert.deepEqual([rndi(4, 4), rndf(2, 2, 2)], [4, [2, 2]]);
  const first = (seed) => createEngine({ seed }).rndf();
  assert.equal(first(1), first(1));
  assert.notEqual(first(1), first(2));
});

Deno.test("a bad step is named, and stops only its own sequence", () => {
  const { Sine, Seq, render } = createEngine();
  assert.throws(() => Seq(() => {}, 0), /duration must be above 0/);
  assert.throws(() => Sine()._.note.seq([], 1), /at least one value/);
  Sine(440).amp.seq(() => NaN, 1);
  assert.throws(() => render(0.1), /amp .* not NaN/);
  assertNear(frequency(render(0.1)[0]), 440, 0.1);
});

Deno.test("a Pattern of 200,000 values rotates and flips", () => {
  const values = Array.from({ length: 200_000 }, (_, i) => i);
  const pattern = createEngine().Pattern(values).rotate(1).flip();
  assert.deepEqual(pattern.values.slice(0, 2), [0, 199_999]);
});
