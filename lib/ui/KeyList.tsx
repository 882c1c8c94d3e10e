import type { JSX } from "preact";

const KEYS = [
  ["Tab", "Move between the page and its controls"],
  ["Esc", "Seal a finished run; before that, step out of the page"],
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
