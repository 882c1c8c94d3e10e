import type { JSX } from "preact";
import { conversionProgress } from "@/lib/device/sync/conversion.ts";
import { syncProblem } from "@/lib/device/sync/status.ts";
import { isLocked, keyChange } from "@/lib/device/replica/signals.ts";
import type { EncryptionState } from "@/lib/encryption/shapes.ts";
import { formatNumber, plural } from "../format.ts";

/** How far a conversion has come, or what the last one had to leave. */
export function Conversion(
  { recipient, is_converting, skipped }: EncryptionState,
): JSX.Element | null {
  const { done, total } = conversionProgress.value;
  const problem = syncProblem.value?.message;
  if (!is_converting) {
    if (skipped === 0) return null;
    return (
      <p class="note">
        {plural(skipped, "record")} could not be read, and so could not be{" "}
        {recipient
          ? "encrypted. Tell the site’s owner: the stored copy is damaged."
          : "decrypted. The cause is damage, or an earlier key that this browser lacks. Nothing was removed."}
      </p>
    );
  }
  if (keyChange.value) return null;
  if (!recipient && isLocked.value) {
    return (
      <p class="note">Some records are still encrypted. Unlock to finish.</p>
    );
  }
  return (
    <div class="conversion">
      <label class="actions">
        {recipient ? "Encrypting" : "Decrypting"} your records
        {total > 0 &&
          `: ${formatNumber(done)} of ${formatNumber(total)}`}
        <progress max={total || 1} value={done} />
      </label>
      <p class="aside">
        {problem && `${problem} It will try again. `}
        You can leave this page. It goes on whenever Firewriter is open.
      </p>
    </div>
  );
}
