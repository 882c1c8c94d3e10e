import type { JSX } from "preact";

const PAGES = [
  ["/", "Range"],
  ["/practice", "Practice"],
  ["/armory", "Armory"],
  ["/history", "History"],
  ["/manual", "Manual"],
  ["/account", "Settings"],
];

/** A narrow bar has room for six, so these pages stand under another's name. */
const PARENTS: Record<string, string> = {
  "/pieces": "/history",
  "/review": "/history",
  "/agents": "/account",
};

export function Masthead({ path }: { path: string }): JSX.Element {
  const section = "/" + path.split("/")[1];
  return (
    <header class="masthead">
      <a class="wordmark" href="/">Firewriter</a>
      <nav aria-label="Pages">
        {PAGES.map(([href, name]) => (
          <a
            key={href}
            href={href}
            aria-current={href === section
              ? "page"
              : href === PARENTS[section] || undefined}
          >
            {name}
          </a>
        ))}
      </nav>
    </header>
  );
}
