import type { JSX } from "preact";

interface SliderProps {
  id: string;
  name: string;
  hint: string;
  unit?: string;
  min: number;
  max: number;
  step?: number;
  value: number;
  disabled?: boolean;
  /** Called all through a drag. */
  onInput(value: number): void;
  /** Called when it is let go. */
  onSettle(): void;
}

/** A native slider drawn as a ruled scale: mouse, touch and keys all work. */
export function Slider(
  { id, name, hint, unit, onInput, onSettle, ...range }: SliderProps,
): JSX.Element {
  const reading = `${Math.round(range.value)}${unit ? ` ${unit}` : ""}`;
  return (
    <div class="armory-slider">
      <label for={id}>{name}</label>
      <i id={`${id}-hint`}>{hint}</i>
      <span aria-hidden="true">{reading}</span>
      <input
        type="range"
        id={id}
        name={id}
        {...range}
        aria-valuetext={reading}
        aria-describedby={`${id}-hint`}
        onInput={({ currentTarget }) => onInput(currentTarget.valueAsNumber)}
        onChange={onSettle}
      />
    </div>
  );
}
