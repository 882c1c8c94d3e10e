import { useEffect, useRef, useState } from "preact/hooks";
import type { Shot } from "@/lib/audio/shot/settings.ts";
import { messageOf } from "@/lib/device/api.ts";
import { startSync } from "@/lib/device/outbox.ts";
import {
  DEFAULT_WEAPON,
  listWeapons,
  refreshWeapons,
  saveWeapon,
  type Weapon,
} from "@/lib/device/account/weapons.ts";
import { useWindowEvent } from "@/lib/ui/use_event.ts";
import { weaponInFragment } from "./share_link.ts";
import type { Notice } from "./wording.ts";

/** The weapon being worked on, and the ones that were saved. */
export interface Bench {
  isReady: boolean;
  weapon: Weapon;
  /** Newest first; the first is the one in hand. */
  rack: Weapon[];
  /** What became of the link that opened the page. */
  linkNote?: Notice;
  /** A setting changed to `undefined` is removed. */
  tune(change: Partial<Shot>): void;
  rename(name: string): void;
  /** Puts a weapon on the bench and in the writer's hand. */
  save(weapon: Weapon): Promise<Notice>;
}

const WHERE_KEPT = {
  device: "It is kept on this device.",
  account: "It is kept in your account.",
  unsent: "It is kept here until the server can take it.",
};

export function useBench(): Bench {
  const [rack, setRack] = useState<Weapon[]>();
  // Until something is turned, the bench shows the weapon in hand.
  const [draft, setDraft] = useState<Weapon>();
  const [linkNote, setLinkNote] = useState<Notice>();
  const latest = useRef(DEFAULT_WEAPON);
  latest.current = draft ?? rack?.[0] ?? DEFAULT_WEAPON;

  function change(part: Partial<Weapon>): void {
    setDraft(latest.current = { ...latest.current, ...part });
  }

  function openLink(): void {
    try {
      const shared = weaponInFragment(location.hash);
      if (!shared) return setLinkNote(undefined);
      change(shared);
      const text = `“${shared.name}” came by link. Save it to make it yours.`;
      setLinkNote({ kind: "note", text });
    } catch (error) {
      const text = `The link holds no usable weapon: ${messageOf(error)}`;
      setLinkNote({ kind: "problem", text });
    }
  }

  useEffect(() => {
    openLink();
    listWeapons().then(setRack).then(startSync).then(refreshWeapons)
      .then(setRack);
  }, []);
  useWindowEvent("hashchange", openLink);

  return {
    isReady: rack !== undefined,
    weapon: latest.current,
    rack: rack ?? [],
    linkNote,
    tune(settings) {
      const merged = Object.entries({ ...latest.current.shot, ...settings });
      const kept = merged.filter(([, value]) => value !== undefined);
      change({ shot: Object.fromEntries(kept) as Shot });
    },
    rename: (name) => change({ name }),
    async save(weapon) {
      change(weapon);
      try {
        const where = await saveWeapon(weapon);
        setRack(await listWeapons());
        // Or a reload would put the link's weapon back on the bench.
        history.replaceState(null, "", location.pathname);
        setLinkNote(undefined);
        const text = `“${weapon.name.trim()}” is in hand. ${WHERE_KEPT[where]}`;
        return { kind: "note", text };
      } catch (error) {
        return { kind: "problem", text: `Not saved: ${messageOf(error)}` };
      }
    },
  };
}
