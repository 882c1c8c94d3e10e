import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { SourceFile } from "@/lib/ops/source.ts";
import { plural } from "../format.ts";
import { Age, Problem } from "./Parts.tsx";
import { formatBytes } from "./units.ts";
import { useReply } from "./use_reply.ts";

/** A comment or a string. It does not parse, so a quote in a regex can fool it. */
const TINTED = /((?<!\S)\/\*[^]*?\*\/|(?<!\S)\/\/.*|"(?:\\.|[^"\\\n])*")/;

function tint(path: string, text: string): ComponentChildren {
  if (!/\.(tsx?|mjs|css)$/.test(path)) return text;
  return text.split(TINTED).map((part, i) =>
    i % 2 === 0
      ? part
      : (
        <span key={i} class={part[0] === "/" ? "comment" : "string"}>
          {part}
        </span>
      )
  );
}

export function FileView({ path }: { path: string }): JSX.Element {
  const { reply, problem } = useReply<SourceFile & { text: string }>(
    `/api/ops/file?${new URLSearchParams({ path })}`,
  );
  useEffect(() => void scrollTo(0, 0), []);
  return (
    <section class="ops-file">
      <h2>{path}</h2>
      <Problem text={problem} />
      {reply && (
        <>
          <p class="muted">
            {plural(reply.lines, "line")}, {formatBytes(reply.bytes)}
            {reply.commit && (
              <>
                {" · "}
                {reply.commit.subject},{" "}
                <Age at={reply.commit.at} now={Date.now()} />
              </>
            )}
          </p>
          <pre tabIndex={0}>
            <span class="numbers" aria-hidden="true">
              {Array.from({ length: reply.lines }, (_, i) => i + 1).join("\n")}
            </span>
            <code>{tint(path, reply.text)}</code>
          </pre>
        </>
      )}
    </section>
  );
}
