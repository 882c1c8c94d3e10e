import assert from "node:assert/strict";
import { INSTRUMENTS, programOf } from "@/lib/audio/instruments.ts";
import { createEngine, DEFAULT_SHOT } from "@/lib/audio/mod.ts";
import { drawFiring } from "@/lib/audio/shot/shot.ts";
import { playShotOn } from "@/lib/audio/shot/instrument.ts";
import { openSoundBank } from "@/lib/audio/sound_bank.ts";
import { assertNear, cut, frequency, peak, RATE } from "./measure.ts";
import { testBank } from "./test_bank.ts";

async function loadedEngine(options) {
  const engine = createEngine(options);
  await engine.loadSoundFont(testBank());
  return engine;
}

Deno.test("the 128 names and 7 shorthands have their General MIDI programs", () => {
  assert.equal(new Set(INSTRUMENTS).size, 128);
  const programs = {
    piano: 0,
    organ: 18,
    guitar: 27,
    bass: 32,
    violin: 40,
    strings: 50,
    choir: 52,
    brass: 62,
    flute: 73,
    lead_8_bass__lead: 87,
    sitar: 104,
    gunshot: 127,
  };
  for (const [name, program] of Object.entries(programs)) {
    assert.equal(programOf(name), program);
  }
});

Deno.test("piano.note.seq(Rndi(0, 14), 1/8).loudness.seq(Rndf())", async () => {
  const { SoundFont, Rndi, Rndf, render } = await loadedEngine({ seed: 3 });
  SoundFont("piano").note.seq(Rndi(0, 14), 1 / 8).loudness.seq(Rndf());
  const [samples] = render(3);
  // A twin engine draws the same numbers: a loudness, then a degree.
  const twin = createEngine({ seed: 3 });
  const scale = [1, 9 / 8, 6 / 5, 4 / 3, 3 / 2, 8 / 5, 9 / 5];
  for (let at = 0; at < 3; at += 0.25) {
    const [loudness, degree] = [twin.rndf(), twin.rndi(0, 14)];
    const hertz = 261.626 * scale[degree % 7] * 2 ** Math.floor(degree / 7);
    const note = cut(samples, at, at + 0.25);
    assertNear(frequency(cut(note, 0.01, 0.04)), hertz, hertz * 0.004);
    assertNear(peak(note), 0.35 * loudness, 0.01);
  }
});

Deno.test("a SoundFont has its own program, amp, pan, chords and kill", async () => {
  const { SoundFont, render } = await loadedEngine();
  SoundFont("gunshot").note("a4");
  assertNear(frequency(cut(render(0.5)[0], 0.01, 0.04)), 880, 4);
  const piano = SoundFont("piano", { amp: 0.5, pan: -1 }).note([0, 0], 0.5);
  const [left, right] = render(0.02);
  assertNear(peak(left), 0.175, 0.005);
  assert.equal(peak(right), 0);
  piano.kill();
  assert.equal(peak(render(0.02)[0]), 0);
});

Deno.test("a shot on an instrument follows pitch and vol", async () => {
  const bank = await openSoundBank(testBank(), RATE);
  assert.deepEqual(bank.instruments, ["acoustic_grand_piano", "gunshot"]);
  const firing = drawFiring({ ...DEFAULT_SHOT, var: 0, vol: 100, pitch: 240 });
  const shot = playShotOn(bank, "piano", firing);
  assertNear(frequency(cut(shot, 0.01, 0.04)), 523.25, 2);
  assert.deepEqual([peak(shot), shot.at(-1)], [0.5, 0]);
});

Deno.test("a bad name, a bad file or no file is said plainly", async () => {
  const { SoundFont, loadSoundFont } = createEngine();
  assert.throws(() => SoundFont("kazoo"), /Unknown instrument "kazoo"/);
  assert.throws(() => SoundFont("piano").note(0), /loadSoundFont/);
  for (const text of ["", "RIFF....WAVEfmt "]) {
    const bytes = new TextEncoder().encode(text);
    await assert.rejects(loadSoundFont(bytes), /not a SoundFont/);
  }
  const whole = testBank();
  for (const length of [12, 100, whole.length - 40]) {
    await assert.rejects(loadSoundFont(whole.subarray(0, length)), /cut short/);
  }
  await assert.rejects(loadSoundFont(whole.fill(7, 12)), /damaged/);
});
