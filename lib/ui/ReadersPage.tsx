import type { ComponentType, JSX } from "preact";
import { type Account, account } from "@/lib/device/state.ts";
import { WhenUnlocked } from "./encryption/WhenUnlocked.tsx";
import { useSync } from "./use_sync.ts";

interface ReadersPageProps {
  page: ComponentType<{ account: Account | null }>;
  /** What shows until it is known who is reading. */
  waiting: JSX.Element;
  heading?: "h1" | "h2";
}

/** A page of someone's writing. It goes the moment that they leave or lock it. */
export function ReadersPage(
  { page: Page, waiting, heading }: ReadersPageProps,
): JSX.Element {
  useSync();
  const reader = account.value;
  if (reader === undefined) return waiting;
  return (
    <WhenUnlocked heading={heading} waiting={waiting}>
      <Page key={reader?.id} account={reader} />
    </WhenUnlocked>
  );
}
