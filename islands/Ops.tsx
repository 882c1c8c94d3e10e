import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Live } from "@/lib/ops/live.ts";
import { CodeView } from "@/lib/ui/ops/CodeView.tsx";
import { LiveView } from "@/lib/ui/ops/LiveView.tsx";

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
  const [view, ...path] = useFragment().split("/");
  const isCode = view === "code";
  return (
    <div class="page wide ops">
      <header>
        <h1>Ops</h1>
        <nav aria-label="Views">
          <a href="#live" aria-current={isCode ? undefined : "page"}>Live</a>
          <a href="#code" aria-current={isCode ? "page" : undefined}>Code</a>
        </nav>
      </header>
      {isCode ? <CodeView path={path.join("/")} /> : <LiveView first={live} />}
    </div>
  );
}
