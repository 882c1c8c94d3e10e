import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { prefer, preferences } from "@/lib/device/state.ts";

export function DeviceOnly(): JSX.Element {
  const isStored = useSignal(true);
  return (
    <div class="device-only">
      <div class="options">
        <label>
          <input
            type="checkbox"
            checked={preferences.value.deviceOnly}
            aria-describedby="device-only-help"
            onChange={async ({ currentTarget: { checked } }) =>
              isStored.value = await prefer({ deviceOnly: checked })}
          />
          Keep on this device only
        </label>
      </div>
      <p id="device-only-help" class="aside">
        Runs that you finish in this browser are then never sent. Nothing else
        has a copy, and browsers clear out idle sites, so{" "}
        <a href="#export">export</a> them now and then.
      </p>
      {!isStored.value && (
        <p class="problem" role="alert">
          This browser will not store that choice, so your runs will still be
          sent.
        </p>
      )}
    </div>
  );
}
