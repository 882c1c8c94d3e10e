import type { JSX } from "preact";
import { useState } from "preact/hooks";
import {
  DEFAULT_WEAPON,
  isSameWeapon,
  type Weapon,
} from "@/lib/device/account/weapons.ts";
import { MAX_WEAPON_NAME_LENGTH } from "@/lib/record/weapon.ts";
import { weaponLink } from "./share_link.ts";
import { Status } from "./Status.tsx";
import type { Bench } from "./use_bench.ts";
import type { Notice } from "./wording.ts";

/** What was last done, which is shown only while the weapon stays as it was. */
interface Outcome {
  weapon: Weapon;
  notice: Notice;
  link?: string;
}

export function SaveForm({ bench }: { bench: Bench }): JSX.Element {
  const { weapon, rack } = bench;
  const [last, setOutcome] = useState<Outcome>();
  const [isSaving, setSaving] = useState(false);
  const outcome = last && isSameWeapon(last.weapon, weapon) ? last : undefined;
  const inHand = rack[0] ?? DEFAULT_WEAPON;
  const isSaved = isSameWeapon({ ...weapon, name: weapon.name.trim() }, inHand);

  async function save(event: Event): Promise<void> {
    event.preventDefault();
    if (isSaving) return;
    setSaving(true);
    setOutcome({ weapon, notice: await bench.save(weapon) });
    setSaving(false);
  }

  async function share(): Promise<void> {
    const name = weapon.name.trim() || "Unnamed";
    const link = weaponLink(location.origin, { ...weapon, name });
    let text = "The link is copied.";
    try {
      await navigator.clipboard.writeText(link);
    } catch {
      text = "Copy the link from here.";
    }
    setOutcome({ weapon, link, notice: { kind: "note", text } });
  }

  return (
    <form class="armory-save" onSubmit={save}>
      <div class="actions">
        <label for="weapon-name">Name</label>
        <input
          id="weapon-name"
          name="name"
          autocomplete="off"
          maxLength={MAX_WEAPON_NAME_LENGTH}
          value={weapon.name}
          onInput={({ currentTarget }) => bench.rename(currentTarget.value)}
        />
        <button type="submit" class="primary">Save</button>
        <button type="button" onClick={share}>Share</button>
      </div>
      <Status notice={outcome?.notice} />
      {outcome?.link && (
        <input
          readOnly
          aria-label="Link to this weapon"
          value={outcome.link}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
      )}
      {!outcome && (
        <p class="armory-aside">
          {isSaved
            ? (
              <>
                This is the one you write with. <a href="/">To the range</a>
              </>
            )
            : `Until you save, you still write with “${inHand.name}”.`}
        </p>
      )}
    </form>
  );
}
