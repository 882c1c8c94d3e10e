import assert from "node:assert/strict";
import fc from "fast-check";
import {
  CLASS_PRESETS,
  DEFAULT_SHOT,
  KNOB_RANGES,
  parseShot,
  renderShot,
} from "@/lib/audio/mod.ts";
import {
  resizeShot,
  SHOT_SIZES,
  sizeOfErasure,
} from "@/lib/audio/shot/sizes.ts";
import {
  assertNear,
  cut,
  decibels,
  energy,
  energyAbove,
  energyBelow,
  fallTime,
  mean,
  peak,
  RATE,
  strongest,
  treble,
} from "./measure.ts";

const SWEEP = [0, 25, 50, 75, 100];
const RATES = [44_100, 48_000];
const STEADY = { ...DEFAULT_SHOT, var: 0 };

/** `base` with the named knobs at every combination of their ends. */
function corners(knobs, base = STEADY) {
  return knobs.reduce(
    (shots, knob) =>
      shots.flatMap((shot) =>
        Object.values(KNOB_RANGES[knob]).map((end) => ({
          ...shot,
          [knob]: end,
        }))
      ),
    [base],
  );
}

/** Runs a check at the default and at each corner, at both sample rates. */
function atCorners(knobs, check) {
  for (const shot of [STEADY, ...corners(knobs)]) {
    for (const sampleRate of RATES) {
      const render = (change) =>
        renderShot({ ...shot, ...change }, { sampleRate });
      check(render, sampleRate, `${JSON.stringify(shot)} at ${sampleRate}`);
    }
  }
}

function assertClimbs(levels, where) {
  const message = `${levels.map((dB) => dB.toFixed(1))} dB for ${where}`;
  assert.ok(levels.slice(1).every((dB, i) => dB >= levels[i] + 1), message);
  assert.ok(levels.at(-1) >= levels[0] + 10, message);
}

function assertWellFormed(samples, rate, where) {
  assert.ok(peak(samples) <= 0.5, `peak, or NaN, for ${where}`);
  assertNear(mean(samples), 0, 0.002, `mean for ${where}`);
  assert.equal(samples.at(-1), 0);
  assert.ok(peak(cut(samples, 0, 0.001, rate)) >= peak(samples) / 10, where);
}

Deno.test("crack raises the treble of the first 10 ms", () => {
  atCorners(["body", "tail", "pitch"], (render, rate, where) => {
    assertClimbs(
      SWEEP.map((crack) => {
        const shot = render({ crack });
        const first = cut(
          treble(cut(shot, 0, 0.013, rate), rate),
          0,
          0.01,
          rate,
        );
        return decibels(energy(first) / energy(cut(shot, 0, 0.1, rate)));
      }),
      where,
    );
  });
});

Deno.test("body raises the bass against the treble", () => {
  atCorners(["crack", "tail", "pitch"], (render, rate, where) => {
    assertClimbs(
      SWEEP.map((body) => {
        const start = cut(render({ body }), 0, 0.1, rate);
        const bass = energyBelow(start, 400, rate);
        return decibels(bass / energyAbove(start, 2000, rate));
      }),
      where,
    );
  });
});

Deno.test("tail is the time to fall 60 dB", () => {
  atCorners(["crack", "pitch"], (render, rate, where) => {
    for (const tail of [100, 200, 450, 1000, 2000]) {
      const late = cut(render({ tail, body: 0 }), 0.05, 9, rate);
      const measured = 3000 * fallTime(late, 5, 25, rate);
      assertNear(measured, tail, tail * 0.15, `tail for ${where}`);
    }
  });
});

Deno.test("pitch is the strongest frequency after the glide", () => {
  atCorners(["crack", "body", "tail"], (render, rate, where) => {
    for (const pitch of [50, 120, 300]) {
      const ring = cut(render({ pitch }), 0.02, 0.1, rate);
      const measured = strongest(ring, 25, 2000, rate);
      assertNear(measured, pitch, pitch * 0.05, `pitch for ${where}`);
    }
  });
});

Deno.test("vol sets the peak, and leaves the shape alone", () => {
  for (const shot of corners(["crack", "body", "pitch"])) {
    const full = renderShot({ ...shot, vol: 100 });
    for (const vol of SWEEP) {
      const scale = (vol / 100) ** 2;
      const samples = renderShot({ ...shot, vol });
      assertNear(peak(samples), 0.5 * scale, 1e-6);
      assert.ok(samples.every((x, i) => Math.abs(x - full[i] * scale) < 1e-6));
    }
  }
});

Deno.test("var 0 makes all shots equal; above it a seed decides", () => {
  const render = (amount, seed) => renderShot({ var: amount }, { seed });
  assert.deepEqual(render(0, 1), render(0, 2));
  assert.deepEqual(render(1, 7), render(1, 7));
  const starts = [0, 1, 2, -1, 0.25, 0.5].map((seed) => render(1, seed)[100]);
  assert.equal(new Set(starts).size, starts.length);
});

Deno.test("var 100 spans 3 semitones, a fifth of the tail and 3 dB down", () => {
  const shots = (change) =>
    Array.from(
      { length: 24 },
      (_, seed) => renderShot({ var: 100, ...change }, { seed }),
    );
  const assertSpan = (values, low, high, slack) => {
    const [min, max] = [Math.min(...values), Math.max(...values)];
    assert.ok(min >= low - slack && max <= high + slack, `${min} to ${max}`);
    assert.ok(max - min > (high - low) * 0.7, `only ${min} to ${max}`);
  };
  const loud = shots({ vol: 100 });
  const semitones = (shot) =>
    12 * Math.log2(strongest(cut(shot, 0.02, 0.1), 60, 240) / 120);
  assertSpan(loud.map(semitones), -3, 3, 0.4);
  assertSpan(loud.map((shot) => decibels((peak(shot) * 2) ** 2)), -3, 0, 0);
  const tail = (shot) => 3 * fallTime(cut(shot, 0.05, 9), 5, 25);
  assertSpan(shots({ body: 0, tail: 1000 }).map(tail), 0.8, 1.2, 0.06);
});

Deno.test("every corner of the ranges is finite, centred and prompt", () => {
  for (const shot of corners(Object.keys(KNOB_RANGES))) {
    for (const sampleRate of RATES) {
      const samples = renderShot(shot, { sampleRate, seed: 3 });
      assertWellFormed(samples, sampleRate, JSON.stringify(shot));
    }
  }
});

Deno.test("so is any class with any knobs and effects", () => {
  const amount = fc.constantFrom(0, 1, 50, 100);
  const knobs = Object.entries(KNOB_RANGES).map((
    [knob, range],
  ) => [knob, fc.integer(range)]);
  const shots = fc.record({
    ...Object.fromEntries(knobs),
    class: fc.constantFrom(...Object.keys(CLASS_PRESETS)),
    echo: amount,
    distortion: amount,
    stutter: amount,
  });
  fc.assert(
    fc.property(shots, fc.nat(), (shot, seed) => {
      assertWellFormed(renderShot(shot, { seed }), RATE, "this shot");
    }),
    { seed: 5, numRuns: 60 },
  );
});

Deno.test("each class has its signature", () => {
  const render = (name) => renderShot({ class: name, var: 0 });
  const jump = (shot, at) =>
    energy(cut(shot, at, at + 0.02)) / energy(cut(shot, at - 0.02, at));
  const brightness = (name) => {
    const start = cut(render(name), 0, 0.1);
    return energyAbove(start, 2000) / energy(start);
  };
  assert.ok(jump(render("rifle"), 0.15) > 1.5, "the rifle's echo");
  assert.ok(jump(render("shotgun"), 0.35) > 3, "the pump going back");
  assert.ok(jump(render("shotgun"), 0.48) > 3, "the pump going forward");
  for (const gun of ["pistol", "revolver", "shotgun"]) {
    assert.ok(brightness("rifle") > brightness(gun), `brighter than ${gun}`);
  }
  const down = peak(render("suppressed")) / peak(render("pistol"));
  assertNear(decibels(down ** 2), -10, 0.5);
  const sameKnobs = Object.keys(CLASS_PRESETS).map((name) =>
    energy(renderShot({ ...STEADY, class: name }))
  );
  assert.equal(new Set(sameKnobs).size, 7);
});

Deno.test("echo repeats, distortion flattens and stutter strikes again", () => {
  const short = { ...STEADY, tail: 100 };
  const dry = renderShot(short);
  const level = (shot, at) => peak(cut(shot, at, at + 0.02)) / peak(shot);
  const echoed = renderShot({ ...short, echo: 100 });
  assertNear(level(echoed, 0.19), 0.6, 0.02);
  assertNear(level(echoed, 0.38), 0.33, 0.02);
  const distorted = renderShot({ ...short, distortion: 100 });
  assert.ok(energy(distorted) > energy(dry) * 2);
  assertNear(peak(distorted), peak(dry), 1e-6);
  const stuttered = renderShot({ ...short, stutter: 100 });
  assert.ok(level(stuttered, 0.13) > 0.3 && level(dry, 0.13) < 0.03);
});

Deno.test("a shot grows with what it erased", () => {
  assert.deepEqual([1, 7, 60, 5000].map(sizeOfErasure), SHOT_SIZES);
  assert.equal(sizeOfErasure(NaN), "letter");
  for (const name of Object.keys(CLASS_PRESETS)) {
    const shot = parseShot({ class: name, var: 0 });
    const sizes = SHOT_SIZES.map((s) =>
      energy(renderShot(resizeShot(shot, s)))
    );
    assert.deepEqual(sizes, sizes.toSorted((a, b) => a - b), name);
    assert.ok(sizes.at(-1) > sizes[0] * 3, name);
  }
  for (const shot of corners(Object.keys(KNOB_RANGES))) {
    for (const size of SHOT_SIZES) parseShot(resizeShot(shot, size));
  }
});

Deno.test("a bad setting is refused by name", () => {
  const cases = [
    [{ crack: 101 }, /crack must be a number from 0 to 100, not 101/],
    [{ tail: 99 }, /tail .* 100 to 2000/],
    [{ pitch: NaN }, /pitch .* not NaN/],
    [{ vol: "60" }, /vol .* not "60"/],
    [{ body: null }, /body .* not null/],
    [{ echo: -1 }, /echo/],
    [{ class: "cannon" }, /Unknown class "cannon"/],
    [{ class: "constructor" }, /Unknown class "constructor"/],
    [{ instrument: "kazoo" }, /Unknown instrument "kazoo"/],
    [[], /shot must be an object/],
  ];
  for (const [shot, message] of cases) {
    assert.throws(() => renderShot(shot), message);
  }
  assert.throws(() => renderShot({}, { sampleRate: 0 }), /sampleRate/);
  assert.throws(() => renderShot({}, { seed: NaN }), /seed/);
});

Deno.test("parseShot keeps unknown keys and fills in missing knobs", () => {
  const shot = { ...DEFAULT_SHOT, future: { a: [1] } };
  assert.deepEqual(parseShot(shot), shot);
  assert.deepEqual(parseShot({ class: "ice", vol: 9 }), {
    ...CLASS_PRESETS.ice,
    class: "ice",
    vol: 9,
  });
});
