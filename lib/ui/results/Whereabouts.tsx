import type { JSX } from "preact";
import type { Author, LocalRecord } from "@/lib/device/records/local.ts";
import { keyChange } from "@/lib/device/encryption/status.ts";
import { sendAfterAll } from "@/lib/device/records/records.ts";
import { KeyChange } from "../encryption/KeyChange.tsx";

interface WhereaboutsProps {
  local: LocalRecord;
  account: Author | null;
}

/** Where a record is safe, and what would make it safer. */
export function Whereabouts({ local, account }: WhereaboutsProps): JSX.Element {
  const { status, owner, refusal } = local;
  if (status === "sent") {
    return (
      <p class="muted small">
        Kept in your <a href="/history">history</a>.
      </p>
    );
  }
  if (status === "device-only") {
    return (
      <p class="muted small">
        Kept on this device only, as you chose.{" "}
        {owner?.id === account?.id && (
          <button
            type="button"
            class="quiet"
            onClick={() => sendAfterAll(local.summary.id)}
          >
            Send it to my account
          </button>
        )}
      </p>
    );
  }
  if (status === "refused") {
    return (
      <p class="problem">
        The server refused this record: {refusal}{" "}
        It stays on this device, and you can download it.
      </p>
    );
  }
  if (refusal) {
    return (
      <p class="problem">
        Kept on this device, unsent, until the server has room. <q>{refusal}</q>
      </p>
    );
  }
  if (owner && owner.id !== account?.id) {
    return (
      <p class="note">
        Held on this device, unsent, until {owner.email}{" "}
        <a href="/account">signs in</a> again.
      </p>
    );
  }
  if (owner && keyChange.value) return <KeyChange />;
  if (owner) {
    return (
      <p class="muted small">
        Kept on this device, unsent. It goes to {owner.email} as soon as it can.
      </p>
    );
  }
  return (
    <p class="muted small">
      Kept on this device only. {account
        ? (
          <>
            You can add it to {account.email} from your{" "}
            <a href="/history">history</a>.
          </>
        )
        : (
          <>
            <a href="/account">Sign in</a> to keep it anywhere.
          </>
        )}
    </p>
  );
}
