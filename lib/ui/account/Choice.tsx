import type { JSX } from "preact";

interface ChoiceProps<Value> {
  legend: string;
  options: [value: Value, label: string][];
  value: Value | undefined;
  onChoose(value: Value): void;
}

/** A row of radio buttons. */
export function Choice<Value extends string | number>(
  props: ChoiceProps<Value>,
): JSX.Element {
  return (
    <fieldset>
      <legend>{props.legend}</legend>
      <div class="options">
        {props.options.map(([value, label]) => (
          <label key={label}>
            <input
              type="radio"
              name={props.legend}
              checked={value === props.value}
              onChange={() => props.onChoose(value)}
            />
            {label}
          </label>
        ))}
      </div>
    </fieldset>
  );
}
