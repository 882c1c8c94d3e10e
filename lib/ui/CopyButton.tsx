import type { JSX } from "preact";
import { useState } from "preact/hooks";

export function CopyButton({ text }: { text: string }): JSX.Element {
  const [label, setLabel] = useState("Copy");

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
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
      onBlur={() => setLabel("Copy")}
    >
      {label}
    </button>
  );
}
