import type { JSX } from "preact";
import type { History } from "@/lib/device/history/history.ts";
import { TargetSheet } from "../TargetSheet.tsx";

const BLANK = { id: "blank", character_count: 0, marks: [] };

export function Empty({ history }: { history: History }): JSX.Element {
  const { account, isRemembered } = history;
  return (
    <div class="history-empty">
      <TargetSheet target={BLANK} />
      <div>
        <h2>{isRemembered ? "Nothing on this device yet" : "A clean sheet"}</h2>
        <p>
          Every run you finish is hung here, holes and all. It does not have to
          be good, and a minute is enough for the first.
        </p>
        <p class="actions">
          <a class="button primary" href="/?t=60">Write for one minute</a>
          <a class="button" href="/practice">Try the practice</a>
        </p>
        <p class="small muted">
          Written elsewhere?{" "}
          <a href={account ? "/account#import" : "/account"}>
            {account
              ? "Import your entries"
              : "Sign in, or import your entries"}
          </a>.
        </p>
      </div>
    </div>
  );
}
