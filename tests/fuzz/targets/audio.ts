/** A drum pattern, a weapon or a shared link is refused by name, or is safe to hear. */
import assert from "node:assert/strict";
import { DRUM_LETTERS, KITS } from "@/lib/audio/drum_settings.ts";
import { createEngine, renderShot } from "@/lib/audio/mod.ts";
import {
  KNOB_RANGES,
  SHOT_CLASSES,
  SHOT_EFFECTS,
} from "@/lib/audio/shot/settings.ts";
import { parseCadence } from "@/lib/record/cadence.ts";
import { parseWeapon, type Weapon } from "@/lib/record/weapon.ts";
import { weaponRequest } from "@/lib/server/weapons.ts";
import { weaponInFragment, weaponLink } from "@/lib/ui/armory/share_link.ts";
import type { Dice } from "@/tests/support/dice.ts";
import { mutateJson, mutateText, oddNumber, oddValue } from "../mutate.ts";
import { assertRefusal, type Target } from "../target.ts";

const LETTERS = Object.keys(DRUM_LETTERS);

function assertSafe(samples: Float32Array): void {
  const bad = samples.find((sample) => !(Math.abs(sample) <= 1));
  assert.equal(bad, undefined);
}

function anyRate(dice: Dice): number {
  return dice.chance(0.9) ? 8000 + dice.size(4000) : 48_000;
}

function soundWeapon(dice: Dice): Weapon {
  const within = ({ min, max }) =>
    dice.pick([min, max, min + 1e-9, min + dice.below(max - min)]);
  const shot = { class: dice.pick(SHOT_CLASSES) };
  for (const [knob, range] of Object.entries(KNOB_RANGES)) {
    shot[knob] = within(range);
  }
  for (const effect of SHOT_EFFECTS) {
    if (dice.chance(0.2)) shot[effect] = within({ min: 0, max: 100 });
  }
  if (dice.chance(0.1)) shot.instrument = "gunshot";
  return { name: "Tin roof", shot };
}

function fragmentOf(weapon: Weapon): string {
  return new URL(weaponLink("http://localhost", weapon)).hash;
}

function fire(dice: Dice, weapon: Weapon | undefined): void {
  if (!weapon) return;
  assert.ifError(weaponRequest.safeParse(weapon).error);
  const shared = weaponInFragment(fragmentOf(weapon));
  assert.equal(fragmentOf(shared!), fragmentOf(weapon));
  const options = { sampleRate: anyRate(dice), seed: oddNumber(dice) };
  assertSafe(renderShot(weapon.shot, options));
}

function anyPattern(dice: Dice): string {
  const pattern = dice.list(1 + dice.size(40), () => dice.pick(LETTERS));
  return dice.chance(0.7)
    ? pattern.join("")
    : mutateText(dice, pattern.join(""));
}

/** Parses or throws. What it returns goes on to use the result, and may not throw. */
function parseAny(dice: Dice): () => void {
  const engine = (bpm: number) =>
    createEngine({ bpm, sampleRate: anyRate(dice), seed: dice.below(99) });
  const hear = ({ render }) => () => render(0.25).forEach(assertSafe);
  const firing = (weapon?: Weapon) => () => fire(dice, weapon);
  return dice.either(
    () => firing(parseWeapon(mutateJson(dice, soundWeapon(dice)))),
    () =>
      firing(weaponInFragment(mutateText(dice, fragmentOf(soundWeapon(dice))))),
    () => {
      const sound = {
        pattern: anyPattern(dice),
        kit: dice.pick(KITS),
        bpm: 84,
      };
      const { pattern, kit, bpm } = parseCadence(mutateJson(dice, sound));
      const player = engine(bpm);
      player.Drums(pattern, 1 / 8).kit = kit;
      return hear(player);
    },
    () => {
      const player = engine(dice.chance(0.8) ? 120 : oddNumber(dice));
      const steps = dice.either<unknown>(
        () => anyPattern(dice),
        () => dice.list(dice.size(6), () => anyPattern(dice)),
        () => oddValue(dice),
      );
      const duration = dice.pick([undefined, 1 / 16, oddNumber(dice)]);
      player[dice.pick(["EDrums", "Drums"])](steps, duration);
      return hear(player);
    },
  );
}

const fuzzAudio: Target = (dice, count) => {
  let play: () => void;
  try {
    play = parseAny(dice);
  } catch (error) {
    return count(assertRefusal(error, TypeError, RangeError));
  }
  play();
  count("accepted");
};

export default fuzzAudio;
