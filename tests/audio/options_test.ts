import assert from "node:assert/strict";
import { mock } from "node:test";
import { createEngine, renderShot } from "@/lib/audio/mod.ts";

function warningsOf(patch) {
  const warn = mock.method(console, "warn", () => {});
  try {
    patch(createEngine());
    return warn.mock.calls.map((call) => call.arguments[0]);
  } finally {
    warn.mock.restore();
  }
}

Deno.test("a misspelt option gets one warning that names it", () => {
  const slips = {
    frequncy: ({ Sine }) => Sine({ frequncy: 220 }),
    feedbak: ({ Delay }) => Delay(1 / 8, { feedbak: 0.2 }),
    kitt: ({ Drums }) => Drums("x", { kitt: "beatbox" }),
    loudnes: ({ SoundFont }) => SoundFont("piano", { loudnes: 2 }),
    cord: ({ Arp }) => Arp({ cord: "c4min" }),
    ampp: ({ Seq, Sine }) => Seq({ target: Sine(), ampp: [0, 1] }),
    tempo: () => createEngine({ tempo: 90 }),
    tial: () => renderShot({ tial: 300 }),
    sead: () => renderShot({}, { sead: 1 }),
  };
  for (const [name, slip] of Object.entries(slips)) {
    const warnings = warningsOf(slip);
    assert.equal(warnings.length, 1, name);
    assert.match(warnings[0], new RegExp(`^Unknown option "${name}"`));
  }
});

Deno.test("options that are spelt right get none", () => {
  const warnings = warningsOf((engine) => {
    const target = engine.Sine({ frequency: 220, amp: 0.1, pan: 1 });
    engine.Drums({ pattern: "x", duration: 1, kit: "beatbox", pitch: 2 });
    engine.SoundFont({ name: "piano", loudness: 2 });
    engine.Sampler({ buffer: new Float32Array(8), loops: true, start: 0.5 });
    engine.Arp({ chord: "c4min", speed: 1, pattern: "down", mult: 2, target });
    engine.Seq({ target, note: [0], durations: 1, offset: 1, rate: 2 });
    renderShot({ class: "ice", tail: 300, echo: 10 }, { seed: 1 });
  });
  assert.deepEqual(warnings, []);
});

Deno.test("the warning offers the option that was meant", () => {
  const [warning] = warningsOf(() => createEngine().Drums("x", { kitt: "" }));
  assert.match(warning, /Known here: .*\bkit\b/);
});
