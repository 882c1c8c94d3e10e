import type { JSX } from "preact";

const PAGES = { History: "/history", Pieces: "/pieces" };

/** History and Pieces share a place in the masthead, and each leads to the other. */
export function ShelfHeading(
  { current }: { current: keyof typeof PAGES },
): JSX.Element {
  return (
    <div class="shelf-heading">
      {Object.entries(PAGES).map(([name, href]) =>
        name === current
          ? <h1 key={name}>{name}</h1>
          : <a key={name} href={href}>{name}</a>
      )}
    </div>
  );
}
