import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import {
  isSameWeapon,
  MAX_WEAPON_NAME_LENGTH,
  type Weapon,
} from "@/lib/record/weapon.ts";
import { useAction } from "../use_action.ts";
import { weaponLink } from "./share_link.ts";
import { Status } from "./Status.tsx";
import type { Bench } from "./use_bench.ts";
import type { Notice } from "./wording.ts";

export function SaveForm({ bench }: { bench: Bench }): JSX.Element {
  const { weapon } = bench;
  const saving = useAction();
  const lastShare = useSignal<
    { weapon: Weapon; link: string; notice: Notice }
  >();
  // A link is shown only while the weapon stays as it was.
  const shared = lastShare.value && isSameWeapon(lastShare.value.weapon, weapon)
    ? lastShare.value
    : undefined;
  const notice = shared?.notice ?? bench.noticeFor("form");

  function save(event: Event): void {
    event.preventDefault();
    lastShare.value = undefined;
    saving.run(() => bench.save(weapon, "form"));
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
    lastShare.value = { weapon, link, notice: { kind: "note", text } };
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
        <a href="/">To the range</a>
      </div>
      <div class="armory-saved">
        <Status notice={notice} />
        <p class="armory-aside">
          Every change is kept at once, and is what you write with. Save adds it
          to your weapons, so that you can come back to it.
        </p>
      </div>
      {shared && (
        <input
          readOnly
          aria-label="Link to this weapon"
          value={shared.link}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
      )}
    </form>
  );
}
