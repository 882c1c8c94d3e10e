import type { JSX } from "preact";
import { CopyButton } from "../CopyButton.tsx";

/** A token or a link to take away. On plain HTTP a page may not copy, so one click selects it all. */
export function Secret({ text }: { text: string }): JSX.Element {
  return (
    <p class="secret">
      <code>{text}</code>
      {isSecureContext && <CopyButton text={text} />}
    </p>
  );
}
