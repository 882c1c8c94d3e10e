import type { JSX } from "preact";

interface ChoicesProps<Value> {
  /** The name of the group, which only a screen reader is told. */
  legend: string;
  values: readonly Value[];
  chosen: Value;
  nameOf(value: NoInfer<Value>): string;
  onChoose(value: Value): void;
}

/** Radio buttons set as a line of words. */
export function Choices<Value extends string>(
  { legend, values, chosen, nameOf, onChoose }: ChoicesProps<Value>,
): JSX.Element {
  return (
    <fieldset class="armory-choices">
      <legend class="visually-hidden">{legend}</legend>
      {values.map((value) => (
        <label key={value}>
          <input
            type="radio"
            name={legend.toLowerCase()}
            value={value}
            checked={value === chosen}
            onChange={() => onChoose(value)}
          />
          {nameOf(value)}
        </label>
      ))}
    </fieldset>
  );
}
