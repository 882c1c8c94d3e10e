import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { lastObservation } from "@/lib/device/records/observations.ts";
import type { Rules } from "@/lib/run/rules.ts";
import type { Writer } from "./use_writer.ts";

interface MarginProps {
  rules: Rules;
  writer: Writer;
  warning?: string;
  onDone(): void;
}

/** As much as a short word: the middle of the shot's range. */
const SOUND_CHECK_ERASED = 4;

/** Notes for before a run. They sit under the page, where they move nothing. */
export function Margin(
  { rules, writer, warning, onDone }: MarginProps,
): JSX.Element {
  const { account = null, preferences, speaker } = writer;
  const [observation, setObservation] = useState<string>();
  const [hasChecked, setChecked] = useState(false);
  useEffect(() => {
    if (rules.mode === "practice") {
      lastObservation(account).then(setObservation);
    }
  }, [account]);

  function checkSound(): void {
    speaker?.fire(SOUND_CHECK_ERASED);
    setChecked(true);
    writer.prefer({ hasHeardShot: true });
    onDone();
  }

  const offersCheck = speaker && !preferences.muted &&
    (hasChecked || !preferences.hasHeardShot);
  return (
    <div class="margin">
      {warning && <p class="problem">{warning}</p>}
      {offersCheck && (
        <p class="muted">
          It is loud on purpose.{" "}
          <button type="button" class="quiet" onClick={checkSound}>
            {hasChecked ? "Hear it again" : "Hear the shot first"}
          </button>
        </p>
      )}
      {observation && (
        <p class="note">
          <span class="muted">Last time you noted:</span>{" "}
          <bdi>{observation}</bdi>
        </p>
      )}
    </div>
  );
}
