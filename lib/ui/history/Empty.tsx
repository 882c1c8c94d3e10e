import type { JSX } from "preact";
import { account } from "@/lib/device/replica/signals.ts";
import { TargetSheet } from "../TargetSheet.tsx";

const BLANK = { id: "blank", character_count: 0, marks: [] };

export function Empty(): JSX.Element {
  return (
    <div class="history-empty">
      <TargetSheet target={BLANK} />
      <div>
        <h2>A clean sheet</h2>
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
          <a href={account.value ? "/account#import" : "/account"}>
            {account.value
              ? "Import your entries"
              : "Sign in, or import your entries"}
          </a>.
        </p>
      </div>
    </div>
  );
}
