import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SourceFile, SourceManifest } from "@/lib/ops/source.ts";
import { formatNumber, plural } from "../format.ts";
import { FileView } from "./FileView.tsx";
import { Feed, Pairs, Problem } from "./Parts.tsx";
import { formatAge } from "./units.ts";
import { useReply } from "./use_reply.ts";

function linesOf(files: SourceFile[]): number {
  return files.reduce((sum, { lines }) => sum + lines, 0);
}

/** `lib/server/` for anything under it; the top folder for the rest. */
function folderOf({ path }: SourceFile): string {
  return /^(lib\/)?[^/]+\//.exec(path)?.[0] ?? "";
}

function FileList(
  { files, path }: { files: SourceFile[]; path: string },
): JSX.Element {
  const [query, setQuery] = useState("");
  const wanted = query.trim().toLowerCase();
  const found = files.filter((f) => f.path.toLowerCase().includes(wanted));
  return (
    <nav class="ops-files" aria-label="Files">
      <input
        type="search"
        aria-label="Find a file"
        placeholder="Find a file"
        value={query}
        onInput={(event) => setQuery(event.currentTarget.value)}
      />
      {found.length === 0 && <p class="muted">No file has that name.</p>}
      {[...new Set(found.map(folderOf))].map((folder) => {
        const inside = found.filter((file) => folderOf(file) === folder);
        const isOpen = wanted !== "" || inside.some((f) => f.path === path);
        return (
          <details key={folder} open={isOpen}>
            <summary>
              {folder || "./"} <small>{plural(linesOf(inside), "line")}</small>
            </summary>
            {inside.map((file) => (
              <a
                key={file.path}
                href={`#code/${file.path}`}
                aria-current={file.path === path ? "page" : undefined}
              >
                {file.path.slice(folder.length)}
              </a>
            ))}
          </details>
        );
      })}
    </nav>
  );
}

function Build({ version, built_at, git, files }: SourceManifest): JSX.Element {
  const now = Date.now();
  const commits = (git?.commits ?? []).map(({ at, hash, subject }) => ({
    at,
    content: (
      <>
        <samp>{hash.slice(0, 7)}</samp> {subject}
      </>
    ),
  }));
  return (
    <div>
      <Pairs
        class="figures"
        pairs={[
          ["version", version],
          ["files", formatNumber(files.length)],
          ["lines", formatNumber(linesOf(files))],
        ]}
      />
      <p class="muted">
        Built {formatAge(built_at, now)}
        {git && ` from ${git.branch ?? "a detached head"}`}
        {git?.is_dirty && ", with changes that are not committed"}.
      </p>
      <Feed
        title={git ? `Commits (${formatNumber(git.commit_count)})` : "Commits"}
        empty="This build was made without git."
        now={now}
        entries={commits}
      />
    </div>
  );
}

export function CodeView({ path }: { path: string }): JSX.Element {
  const { reply, problem } = useReply<SourceManifest>("/api/ops/manifest");
  if (!reply) return <Problem text={problem} />;
  return (
    <div class="ops-code">
      <FileList files={reply.files} path={path} />
      {path ? <FileView key={path} path={path} /> : <Build {...reply} />}
    </div>
  );
}
