import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Shot } from "@/lib/audio/shot/settings.ts";
import { refreshAccount } from "@/lib/device/account/account.ts";
import { refreshWeapons, saveWeapon } from "@/lib/device/account/weapons.ts";
import { messageOf } from "@/lib/device/api.ts";
import { account, author, unsent, weapon } from "@/lib/device/state.ts";
import { isSameWeapon, type Weapon } from "@/lib/record/weapon.ts";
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
  const lastSave = useSignal<{ by: string; problem?: string }>();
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
        return void (lastSave.value = { by, problem: messageOf(error) });
      }
      // Or a reload would put the link's weapon back on the bench.
      history.replaceState(null, "", location.pathname);
      linkNote.value = undefined;
      if (draft.value !== shown) return;
      draft.value = undefined;
      lastSave.value = { by };
    },
    noticeFor(control) {
      const { by, problem } = lastSave.value ?? {};
      if (by !== control) return undefined;
      if (problem) return { kind: "problem", text: `Not saved: ${problem}` };
      const text = `“${weapon.value.name}” is in hand. ${whereabouts()}`;
      return { kind: "note", text };
    },
  };
}

/** Where the weapon in hand is. It changes as the outbox works. */
function whereabouts(): string {
  if (!author.value) return "It is kept on this device.";
  const queued = unsent.value.weapons
    .findLast((change) => isSameWeapon(change.weapon, weapon.value));
  if (!queued) return "It is kept in your account.";
  if (queued.refusal) {
    return `It is kept here, as the server refused it: ${queued.refusal}`;
  }
  return account.value
    ? "It is kept here until the server can take it."
    : `You have been signed out, so it is kept here until ${author.value.email} signs in again.`;
}
