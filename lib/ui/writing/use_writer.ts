import { useEffect, useRef, useState } from "preact/hooks";
import {
  type Account,
  cachedAccount,
  refreshAccount,
} from "@/lib/device/account/account.ts";
import {
  DEFAULT_PREFERENCES,
  loadPreferences,
  type Preferences,
  savePreferences,
} from "@/lib/device/preferences.ts";
import type { Speaker } from "@/lib/device/sound/speaker.ts";
import { startSync } from "@/lib/device/outbox.ts";
import {
  activeWeapon,
  refreshWeapon,
  type Weapon,
} from "@/lib/device/account/weapons.ts";
import { DEFAULT_WEAPON } from "@/lib/record/weapon.ts";

/** Who is at the desk, and with what. It outlasts a run. */
export interface Writer {
  preferences: Preferences;
  /** Undefined until it is known. */
  account?: Account | null;
  weaponName: string;
  /** The weapon has loaded, or has failed to and will stay silent. */
  isArmed: boolean;
  speaker?: Speaker;
  prefer(change: Partial<Preferences>): void;
}

const GESTURES = ["keydown", "pointerdown", "pointerup"];

export function useWriter(): Writer {
  const [preferences, setPreferences] = useState(DEFAULT_PREFERENCES);
  const [account, setAccount] = useState<Account | null>();
  const [weapon, setWeapon] = useState<Weapon>();

  useEffect(() => {
    const recall = async (): Promise<Weapon> => {
      setPreferences(await loadPreferences());
      const cached = await cachedAccount();
      // An empty cache may only mean blocked storage, until the server has said.
      setAccount((known) => known === undefined ? cached ?? known : cached);
      const kept = await activeWeapon();
      setWeapon(kept);
      return kept;
    };
    const load = async (): Promise<void> => {
      const kept = await recall();
      startSync();
      // Not the sync's own answer, which waits for every upload and may be stale.
      setAccount(await refreshAccount());
      const latest = await refreshWeapon();
      if (JSON.stringify(latest) !== JSON.stringify(kept)) setWeapon(latest);
    };
    load();
    // Another tab may have signed in or out since.
    addEventListener("storage", () => cachedAccount().then(setAccount));
    // Back revives the page as it was before a visit to the account or armory.
    addEventListener("pageshow", ({ persisted }) => persisted && recall());
  }, []);

  return {
    preferences,
    account,
    weaponName: (weapon ?? DEFAULT_WEAPON).name,
    ...useSpeaker(weapon, preferences.muted),
    prefer(change) {
      setPreferences((preferences) => ({ ...preferences, ...change }));
      // Where storage is blocked, the choice still holds for this visit.
      savePreferences(change).catch(() => {});
    },
  };
}

function useSpeaker(
  weapon: Weapon | undefined,
  muted: boolean,
): Pick<Writer, "speaker" | "isArmed"> {
  const [loaded, setLoaded] = useState<{ speaker?: Speaker }>();
  const isMuted = useRef(muted);
  isMuted.current = muted;

  useEffect(() => {
    if (!weapon) return;
    const closing = new AbortController();
    const { signal } = closing;
    import("@/lib/device/sound/speaker.ts").then(({ createSpeaker }) => {
      if (signal.aborted) return;
      const speaker = createSpeaker(weapon, { muted: isMuted.current });
      for (const gesture of GESTURES) {
        addEventListener(gesture, () => speaker.unlock(), {
          signal,
          capture: true,
        });
      }
      signal.addEventListener("abort", () => speaker.close());
      setLoaded({ speaker });
    }).catch(() => setLoaded({}));
    return () => closing.abort();
  }, [weapon]);
  useEffect(() => loaded?.speaker?.setMuted(muted), [loaded, muted]);

  return { speaker: loaded?.speaker, isArmed: loaded !== undefined };
}
