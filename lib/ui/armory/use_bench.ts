import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Shot } from "@/lib/audio/shot/settings.ts";
import { refreshAccount } from "@/lib/device/account/account.ts";
import { refreshWeapons, saveWeapon } from "@/lib/device/account/weapons.ts";
import { messageOf } from "@/lib/device/api.ts";
import { account, author, unsent, weapon } from "@/lib/device/state.ts";
import { isSameWeapon, parseWeapon, type Weapon } from "@/lib/record/weapon.ts";
import { useWindowEvent } from "@/lib/ui/use_event.ts";
import { weaponInFragment } from "./share_link.ts";
import type { Notice } from "./wording.ts";

/** The weapon being worked on. */
export interface Bench {
  weapon: Weapon;
  /** What became of the link that opened the page. */
  linkNote?: Notice;
  /** A setting changed to `undefined` is removed. */
  tune(change: Partial<Shot>): void;
  rename(name: string): void;
  /** Puts a weapon on the bench and in the writer's hand. `by` names the control. */
  save(weapon: Weapon, by: string): Promise<void>;
  /** What came of that control's save, while the weapon stays as it was. */
  noticeFor(by: string): Notice | undefined;
}

export function useBench(): Bench {
  // Until something is turned, the bench shows the weapon in hand.
  const draft = useSignal<Weapon>();
  const linkNote = useSignal<Notice>();
  const lastSave = useSignal<{ by: string; saved: Weapon; problem?: string }>();
  const onBench = (): Weapon => draft.value ?? weapon.value;

  function change(part: Partial<Weapon>): void {
    draft.value = { ...onBench(), ...part };
    lastSave.value = undefined;
  }

  function openLink(): void {
    try {
      const shared = weaponInFragment(location.hash);
      if (shared) change(shared);
      linkNote.value = shared && {
        kind: "note",
        text: `“${shared.name}” came by link. Save it to make it yours.`,
      };
    } catch (error) {
      const text = `The link holds no usable weapon: ${messageOf(error)}`;
      linkNote.value = { kind: "problem", text };
    }
  }

  useEffect(() => {
    openLink();
    refreshAccount().then(refreshWeapons);
  }, []);
  useWindowEvent("hashchange", openLink);

  return {
    weapon: onBench(),
    linkNote: linkNote.value,
    tune(settings) {
      const merged = Object.entries({ ...onBench().shot, ...settings });
      const set = merged.filter(([, value]) => value !== undefined);
      change({ shot: Object.fromEntries(set) as Shot });
    },
    rename: (name) => change({ name }),
    async save(saved, by) {
      change(saved);
      const shown = draft.value;
      try {
        await saveWeapon(saved);
      } catch (error) {
        return void (lastSave.value = { by, saved, problem: messageOf(error) });
      }
      // Or a reload would put the link's weapon back on the bench.
      history.replaceState(null, "", location.pathname);
      linkNote.value = undefined;
      if (draft.value !== shown) return;
      draft.value = undefined;
      lastSave.value = { by, saved: parseWeapon(saved) };
    },
    noticeFor(control) {
      if (lastSave.value?.by !== control) return undefined;
      const { saved, problem } = lastSave.value;
      return problem
        ? { kind: "problem", text: `Not saved: ${problem}` }
        : fateOf(saved);
    },
  };
}

/** Where a saved weapon is. It changes as the outbox works. */
function fateOf(saved: Weapon): Notice | undefined {
  const queued = unsent.value.weapons
    .findLast((change) => isSameWeapon(change.weapon, saved));
  if (queued?.refusal) {
    const text = `It stays on this device. The server said: ${queued.refusal}`;
    return { kind: "problem", text };
  }
  if (!isSameWeapon(saved, weapon.value)) return undefined;
  let place = author.value ? "in your account" : "on this device";
  if (queued) {
    place = account.value
      ? "here until the server can take it"
      : `here until ${author.value?.email} signs in again`;
  }
  return {
    kind: "note",
    text: `“${saved.name}” is in hand. It is kept ${place}.`,
  };
}
