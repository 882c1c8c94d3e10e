import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Speaker } from "@/lib/device/sound/speaker.ts";
import {
  isLoaded,
  preferences,
  weapon as ownWeapon,
} from "@/lib/device/replica/signals.ts";
import { identityOf, type Weapon } from "@/lib/record/weapon.ts";

export interface Arms {
  weapon: Weapon;
  /** The weapon has loaded, or has failed to and will stay silent. */
  isArmed: boolean;
  speaker?: Speaker;
}

const GESTURES = ["keydown", "pointerdown", "pointerup"];

/** Loads the sound of the weapon in hand, and keeps it from one run to the next. */
export function useArms(weapon: Weapon = ownWeapon.value): Arms {
  const arms = useSignal<Omit<Arms, "weapon">>({ isArmed: false });
  const { muted } = preferences.value;

  useEffect(() => {
    if (!isLoaded.value) return;
    const closing = new AbortController();
    const { signal } = closing;
    import("@/lib/device/sound/speaker.ts").then(async ({ createSpeaker }) => {
      if (signal.aborted) return;
      const speaker = createSpeaker(weapon, preferences.value);
      for (const gesture of GESTURES) {
        addEventListener(gesture, speaker.unlock, { signal, capture: true });
      }
      signal.addEventListener("abort", speaker.close);
      await speaker.loaded;
      if (!signal.aborted) arms.value = { speaker, isArmed: true };
    }).catch(() => arms.value = { isArmed: true });
    return () => closing.abort();
  }, [isLoaded.value, identityOf(weapon)]);
  useEffect(() => arms.value.speaker?.setMuted(muted), [arms.value, muted]);

  return { ...arms.value, weapon };
}
