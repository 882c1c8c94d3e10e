import type { JSX } from "preact";

const KEYS = [
  ["Tab", "Move between controls; during a run, press Esc first"],
  [
    "Esc",
    "Finish a run that has reached its goal; before that, leave the text",
  ],
  ["Ctrl I", "Tell the time left and the count, while writing"],
  ["Ctrl M", "Mute or unmute, while writing"],
  ["Ctrl Enter", "Go again, after a run"],
  ["← →", "Turn to the previous or next record; or move a slider"],
  ["?", "Show this list"],
];

/** Opened by `?` anywhere outside a text field: see the head script. */
export function KeyList(): JSX.Element {
  return (
    <dialog id="keys" aria-labelledby="keys-title">
      <h2 id="keys-title">Keys</h2>
      <dl class="keys">
        {KEYS.map(([key, action]) => (
          <div key={key}>
            <dt>
              <kbd>{key}</kbd>
            </dt>
            <dd>{action}</dd>
          </div>
        ))}
      </dl>
      <form method="dialog">
        <button type="submit">Close</button>
      </form>
    </dialog>
  );
}
