/** What the views of /ops are made of. */
import type { ComponentChildren, JSX } from "preact";
import { formatAge } from "./units.ts";

type Pairs = [name: string, value: string][];

/** Names and values: large as `figures`, or one a line as `ops-facts`. */
export function Pairs(props: { class: string; pairs: Pairs }): JSX.Element {
  return (
    <dl class={props.class}>
      {props.pairs.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Age({ at, now }: { at: number; now: number }): JSX.Element {
  const time = new Date(at).toISOString();
  return <time dateTime={time} title={time}>{formatAge(at, now)}</time>;
}

interface FeedProps {
  title: string;
  /** What to say when there are no entries. */
  empty: string;
  now: number;
  entries: { at: number; content: ComponentChildren }[];
}

export function Feed({ title, empty, now, entries }: FeedProps): JSX.Element {
  return (
    <section>
      <h2 class="eyebrow">{title}</h2>
      {entries.length === 0
        ? <p class="muted">{empty}</p>
        : (
          <ol class="ops-feed">
            {entries.map(({ at, content }, i) => (
              <li key={i}>
                <div>{content}</div>
                <Age at={at} now={now} />
              </li>
            ))}
          </ol>
        )}
    </section>
  );
}

export function Problem({ text }: { text?: string }): JSX.Element | null {
  return text ? <p class="problem" role="alert">{text}</p> : null;
}
