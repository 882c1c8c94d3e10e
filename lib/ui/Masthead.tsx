import type { JSX } from "preact";

const PAGES = [
  ["/", "Range"],
  ["/practice", "Practice"],
  ["/armory", "Armory"],
  ["/history", "History"],
  ["/manual", "Manual"],
  ["/account", "Account"],
];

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
            aria-current={href === section ? "page" : undefined}
          >
            {name}
          </a>
        ))}
      </nav>
    </header>
  );
}
