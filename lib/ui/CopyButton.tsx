import type { JSX } from "preact";
import { useState } from "preact/hooks";

interface CopyButtonProps {
  text: string;
  label?: string;
  /** Gives the same text as HTML, for programs that paste rich text. */
  html?(): string;
}

export function CopyButton(
  { text, html, label: usual = "Copy" }: CopyButtonProps,
): JSX.Element {
  const [label, setLabel] = useState(usual);

  async function copy(): Promise<void> {
    try {
      await (html
        ? navigator.clipboard.write([
          new ClipboardItem({
            "text/plain": new Blob([text], { type: "text/plain" }),
            "text/html": new Blob([html()], { type: "text/html" }),
          }),
        ])
        : navigator.clipboard.writeText(text));
      setLabel("Copied");
    } catch {
      setLabel("Copying is blocked here");
    }
  }

  return (
    <button
      type="button"
      aria-live="polite"
      onClick={copy}
      onBlur={() => setLabel(usual)}
    >
      {label}
    </button>
  );
}
