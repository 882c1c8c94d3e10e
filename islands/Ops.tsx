import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Live } from "@/lib/ops/live.ts";
import { CodeView } from "@/lib/ui/ops/CodeView.tsx";
import { InviteView } from "@/lib/ui/ops/InviteView.tsx";
import { LiveView } from "@/lib/ui/ops/LiveView.tsx";
import { SpaceView } from "@/lib/ui/ops/SpaceView.tsx";

/** The view is in the fragment, `#code` or `#code/main.ts`, so Back works. */
function useFragment(): string {
  const [fragment, setFragment] = useState("");
  useEffect(() => {
    const read = (): void => setFragment(location.hash.slice(1));
    read();
    addEventListener("hashchange", read);
    return () => removeEventListener("hashchange", read);
  }, []);
  return fragment;
}

export default function Ops({ live }: { live: Live }): JSX.Element {
  const [name, ...path] = useFragment().split("/");
  const views: Record<string, JSX.Element> = {
    Live: <LiveView first={live} />,
    Invite: <InviteView sendsMail={live.server.mail} />,
    Space: <SpaceView />,
    Code: <CodeView path={path.join("/")} />,
  };
  const titles = Object.keys(views);
  const current = titles.find((title) => title.toLowerCase() === name) ??
    "Live";
  return (
    <div class="page wide ops">
      <header>
        <h1>Ops</h1>
        <nav aria-label="Views">
          {titles.map((title) => (
            <a
              key={title}
              href={`#${title.toLowerCase()}`}
              aria-current={title === current ? "page" : undefined}
            >
              {title}
            </a>
          ))}
        </nav>
      </header>
      {views[current]}
    </div>
  );
}
