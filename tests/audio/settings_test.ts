import assert from "node:assert/strict";
import { KITS } from "@/lib/audio/drum_settings.ts";
import { DEFAULT_SHOT, renderShot } from "@/lib/audio/mod.ts";
import { DEFAULT_CADENCE, parseCadence } from "@/lib/record/cadence.ts";
import { createBeat } from "@/lib/device/sound/beat.ts";
import { weaponInFragment, weaponLink } from "@/lib/ui/armory/share_link.ts";
import { PLOT, spectrumPath, xOfHertz } from "@/lib/ui/armory/traces.ts";
import { assertNear, hearPattern, peak, RATE } from "./measure.ts";

Deno.test("a weapon survives its link", () => {
  const shot = {
    ...DEFAULT_SHOT,
    class: "ice",
    echo: 1e-7,
    instrument: "koto",
  };
  const weapon = { name: "100% #1 & <b>氷</b> 🧊", shot };
  const link = new URL(weaponLink("http://localhost", weapon));
  assert.deepEqual(weaponInFragment(link.hash), weapon);
  assert.equal(weaponInFragment("#cadence"), undefined);
});

Deno.test("a link is checked like any other input", () => {
  const cases = {
    "weapon=": /needs a name/,
    "weapon=a&class=cannon": /Unknown class "cannon"/,
    "weapon=a&tail=2001": /tail .* not 2001/,
    "weapon=a&vol=": /vol .* not ""/,
    "weapon=a&vol=1e999": /vol .* not Infinity/,
    "weapon=a&pitch=high": /pitch .* not "high"/,
    "weapon=a&instrument=kazoo": /Unknown instrument "kazoo"/,
    [`weapon=${"a".repeat(101)}`]: /at most 100 characters/,
    [`weapon=${"a".repeat(1e6)}`]: /at most 4096 characters/,
  };
  for (const [fragment, message] of Object.entries(cases)) {
    assert.throws(() => weaponInFragment(`#${fragment}`), message);
  }
});

Deno.test("a bad cadence is refused by name", () => {
  const parse = (change) => () =>
    parseCadence({ ...DEFAULT_CADENCE, ...change });
  assert.throws(parse({ pattern: "x o" }), /Unknown pattern letter " "/);
  assert.throws(parse({ pattern: "x".repeat(33) }), /at most 32 steps/);
  assert.throws(parse({ kit: "jazz" }), /Unknown kit "jazz"/);
  assert.throws(parse({ bpm: 900 }), /tempo .* 40 to 200/);
});

Deno.test("the cadence plays in eighths, and under a default shot", () => {
  const play = (change) =>
    createBeat({ ...DEFAULT_CADENCE, ...change }, RATE).render(2)[0];
  assert.equal(hearPattern(play({ bpm: 120 }), 0.25), "x*o*x*o-");
  const shot = peak(renderShot({ var: 0 }));
  for (const kit of KITS) {
    assert.ok(peak(play({ kit, pattern: "-xoxx", bpm: 200 })) < shot, kit);
  }
});

Deno.test("the drawn spectrum peaks at the pitch", () => {
  for (const pitch of [70, 250]) {
    const path = spectrumPath(renderShot({ pitch, body: 100, var: 0 }), RATE);
    const points = [...path.matchAll(/([\d.]+)[ ,]([\d.]+)/g)];
    const [, x] = points.reduce((a, b) => +b[2] < +a[2] ? b : a);
    assertNear(+x, xOfHertz(pitch), PLOT.width / 30);
  }
});
