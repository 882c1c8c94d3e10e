import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import {
  type Account as Signed,
  cachedAccount,
  countUnsent,
  forgetAccount,
  refreshAccount,
  signOut,
} from "@/lib/device/account/account.ts";
import { api } from "@/lib/device/api.ts";
import { guestIds } from "@/lib/device/records/guests.ts";
import { onLocalChange } from "@/lib/device/records/local.ts";
import {
  DEFAULT_PREFERENCES,
  loadPreferences,
  savePreferences,
} from "@/lib/device/preferences.ts";
import { claimGuestRecords, startSync, sync } from "@/lib/device/outbox.ts";
import { DeleteAccount } from "@/lib/ui/account/DeleteAccount.tsx";
import { Export } from "@/lib/ui/account/Export.tsx";
import { GuestRecords } from "@/lib/ui/account/GuestRecords.tsx";
import { Import } from "@/lib/ui/account/Import.tsx";
import { PreferenceForm } from "@/lib/ui/account/PreferenceForm.tsx";
import { Section } from "@/lib/ui/account/Section.tsx";
import { SignIn } from "@/lib/ui/account/SignIn.tsx";
import { SignOut } from "@/lib/ui/account/SignOut.tsx";

// Most visits need neither, and together they outweigh the rest of the app.
const loadExport = () => import("@/lib/device/transfer/export.ts");
const loadImport = () => import("@/lib/device/transfer/import.ts");

export default function Account(
  { sendsMail }: { sendsMail: boolean },
): JSX.Element {
  const [account, setAccount] = useAccount();
  const { guests, unsent } = useKeptCounts(account);
  const [preferences, setPreferences] = useState(DEFAULT_PREFERENCES);
  const [notice, setNotice] = useState("");
  useEffect(() => void loadPreferences().then(setPreferences), []);

  /** The control that was used is about to go, so the focus needs a new home. */
  function arrive(next: Signed | null, text: string): void {
    setAccount(next);
    setNotice(text);
    document.getElementById("you")?.focus();
  }

  async function enterCode(code: string): Promise<void> {
    await api("POST", "/api/auth/code", { body: { code } });
    const next = await refreshAccount();
    if (!next) {
      throw new Error("Allow cookies for this site to stay signed in.");
    }
    arrive(next, "");
    sync();
  }

  async function erase(gone: Signed): Promise<void> {
    await api("DELETE", "/api/me", { userId: gone.id });
    await forgetAccount(gone, { discardUnsent: true });
    arrive(null, "Your account is deleted, with everything in it.");
  }

  return (
    <div aria-busy={account === undefined}>
      <Section id="you" title={account ? "Signed in" : "Sign in"}>
        <div role="status">{notice && <p class="note">{notice}</p>}</div>
        {account === null && (
          <SignIn
            sendsMail={sendsMail}
            guests={guests}
            onAsk={async (email) => {
              setNotice("");
              await api("POST", "/api/auth/request", { body: { email } });
            }}
            onCode={enterCode}
          />
        )}
        {account && (
          <SignOut
            email={account.email}
            unsent={unsent}
            sendUnsent={async () => {
              if (await countUnsent(account) > 0) await sync();
              return countUnsent(account);
            }}
            onSignOut={async (options) => {
              await signOut(account, options);
              const where = options.everywhere ? " everywhere" : "";
              arrive(null, `You are signed out${where}.`);
            }}
          >
            {account.isOwner && (
              <p>
                You own this site: <a href="/ops">see how it is doing</a>.
              </p>
            )}
            <GuestRecords
              count={guests}
              email={account.email}
              onClaim={async () => {
                await claimGuestRecords(account);
                arrive(account, `Added to ${account.email}.`);
              }}
            />
          </SignOut>
        )}
      </Section>
      <Section id="preferences" title="Preferences">
        <PreferenceForm
          preferences={preferences}
          onChange={(change) => {
            setPreferences((current) => ({ ...current, ...change }));
            return savePreferences(change);
          }}
        />
      </Section>
      <Section id="export" title="Export">
        <Export
          key={account?.id}
          onExport={async () =>
            (await loadExport()).exportEverything(
              account ?? await refreshAccount(),
            )}
        />
      </Section>
      <Section id="import" title="Import">
        <Import
          key={account?.id}
          destination={account?.email}
          read={async (files, options) =>
            (await loadImport()).readFiles(files, options)}
          store={async (reading, watch) =>
            (await loadImport()).storeImport(reading, account ?? null, watch)}
        />
      </Section>
      {account && (
        <Section id="delete" title="Leaving">
          <DeleteAccount
            email={account.email}
            unsent={unsent}
            onDelete={() => erase(account)}
          />
        </Section>
      )}
    </div>
  );
}

/** Undefined until it is known. */
function useAccount(): [
  Signed | null | undefined,
  (account: Signed | null) => void,
] {
  const [account, setAccount] = useState<Signed | null>();
  useEffect(() => {
    cachedAccount().then((cached) => setAccount((now) => now ?? cached ?? now));
    // Not the sync's own answer, which waits for every upload and may be stale.
    const refresh = () => refreshAccount().then(setAccount);
    refresh();
    startSync();
    // The link in the mail opens another tab, and signs this one in as well.
    document.addEventListener("visibilitychange", () => {
      if (!document.hidden) refresh();
    });
  }, []);
  return [account, setAccount];
}

function useKeptCounts(
  account: Signed | null | undefined,
): { guests: number; unsent: number } {
  const [counts, setCounts] = useState({ guests: 0, unsent: 0 });
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    async function count(): Promise<void> {
      setCounts({
        guests: (await guestIds().catch(() => [])).length,
        unsent: account ? await countUnsent(account) : 0,
      });
    }
    count();
    // An import announces every batch, and one count at its end will do.
    const stop = onLocalChange(() => {
      clearTimeout(timer);
      timer = setTimeout(count, 100);
    });
    return () => (stop(), clearTimeout(timer));
  }, [account?.id]);
  return counts;
}
