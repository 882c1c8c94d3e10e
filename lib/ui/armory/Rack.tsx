import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { SHOT_EFFECTS } from "@/lib/audio/shot/settings.ts";
import { weapons as saved } from "@/lib/device/state.ts";
import {
  DEFAULT_WEAPON,
  isSameWeapon,
  type Weapon,
} from "@/lib/record/weapon.ts";
import { Status } from "./Status.tsx";
import type { Bench } from "./use_bench.ts";
import { CLASS_WORDS, titleOf } from "./wording.ts";

const FIRST_SHOWN = 6;

/** Every weapon that was saved, and the one that everybody starts with. */
export function Rack(
  { bench, onPick }: { bench: Bench; onPick(): void },
): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const hasDefault = saved.value.some((w) => isSameWeapon(w, DEFAULT_WEAPON));
  const weapons = hasDefault ? saved.value : [...saved.value, DEFAULT_WEAPON];
  const shown = showsAll ? weapons : weapons.slice(0, FIRST_SHOWN);

  function bringBack(weapon: Weapon): void {
    bench.save(weapon, "rack");
    onPick();
  }

  return (
    <section>
      <h2>The rack</h2>
      <ol class="armory-rack">
        {shown.map((weapon, index) => (
          <li key={index}>
            <bdi>{weapon.name}</bdi>
            <i>{describe(weapon)}</i>
            {index === 0 ? <span class="eyebrow">In hand</span> : (
              <button
                type="button"
                class="quiet"
                aria-label={`Bring back ${weapon.name}`}
                onClick={() => bringBack(weapon)}
              >
                Bring back
              </button>
            )}
          </li>
        ))}
      </ol>
      {shown.length < weapons.length && (
        <button
          type="button"
          class="quiet"
          onClick={() => setShowsAll(true)}
        >
          Show all {weapons.length}
        </button>
      )}
      <Status notice={bench.noticeFor("rack")} />
    </section>
  );
}

function describe({ shot }: Weapon): string {
  return [
    shot.instrument
      ? titleOf(shot.instrument)
      : CLASS_WORDS[shot.class ?? "pistol"].name,
    `${Math.round(shot.pitch)} Hz`,
    `${Math.round(shot.tail)} ms`,
    ...SHOT_EFFECTS.filter((effect) => shot[effect]),
  ].join(", ");
}
