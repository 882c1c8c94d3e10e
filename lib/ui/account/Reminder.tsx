import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { deviceTimeZone } from "@/lib/device/platform/clock.ts";
import { download } from "@/lib/device/transfer/download.ts";
import { localDay } from "@/lib/record/days.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";

export function Reminder(): JSX.Element {
  const time = useSignal("07:30");
  const action = useAction();

  async function save(): Promise<void> {
    const { reminderFile } = await import("@/lib/device/transfer/reminder.ts");
    const now = Date.now();
    const day = localDay(now, deviceTimeZone());
    const { origin } = location;
    const file = reminderFile({ day, time: time.value, origin, now });
    download(file.name, file);
  }

  return (
    <form onSubmit={(event) => (event.preventDefault(), action.run(save))}>
      <label for="reminder-time">Remind me every day at</label>
      <div class="actions">
        <input
          id="reminder-time"
          type="time"
          required
          value={time.value}
          onInput={(event) => time.value = event.currentTarget.value}
        />
        <button type="submit" aria-disabled={action.isBusy}>
          Add to my calendar
        </button>
      </div>
      <ActionProblem action={action} />
      <p class="aside">
        You get a small file: open it, and your own calendar does the reminding.
        To stop, delete the event there.
      </p>
    </form>
  );
}
