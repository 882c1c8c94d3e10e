import type { JSX } from "preact";
import type { Notice } from "./wording.ts";

/** Always in the page, so that a screen reader hears what is put into it. */
export function Status({ notice }: { notice?: Notice }): JSX.Element {
  return (
    <div class="armory-status" role="status">
      {notice && <p class={notice.kind}>{notice.text}</p>}
    </div>
  );
}
