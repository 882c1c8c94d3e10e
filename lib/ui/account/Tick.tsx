import type { JSX } from "preact";

interface TickProps {
  label: string;
  isOn: boolean | undefined;
  /** The id of a longer explanation. */
  describedBy?: string;
  onChange(isOn: boolean): void;
}

export function Tick(
  { label, isOn = false, describedBy, onChange }: TickProps,
): JSX.Element {
  return (
    <label>
      <input
        type="checkbox"
        checked={isOn}
        aria-describedby={describedBy}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}
