/** What git knows of the project, where there is a git and a repository. */
import { existsSync } from "node:fs";
import type { Commit, GitState } from "@/lib/ops/source.ts";

export interface History {
  state: GitState;
  lastCommits: Map<string, Commit>;
  /** Files that git tracks or would track: none that it is told to ignore. */
  unignored: Set<string>;
}

const SHOWN_COMMITS = 20;

async function git(folder: string, ...args: string[]): Promise<string> {
  const { success, stdout } = await new Deno.Command("git", {
    args: ["--no-optional-locks", "-c", "core.quotePath=false", ...args],
    cwd: folder,
  }).output();
  if (!success) throw new Error(`git ${args[0]} failed`);
  return new TextDecoder().decode(stdout).trim();
}

export async function readHistory(folder: string): Promise<History | null> {
  // Otherwise git would answer for whatever repository lies above this folder.
  if (!existsSync(`${folder}/.git`)) return null;
  const answers = await Promise.all([
    git(folder, "log", "--name-only", "--format=%x00%H %ct %s"),
    git(folder, "branch", "--show-current"),
    git(folder, "status", "--porcelain", "--untracked-files=no"),
    git(folder, "ls-files", "--cached", "--others", "--exclude-standard"),
  ]).catch(() => null);
  if (!answers) return null;
  const [log, branch, changes, files] = answers;

  const lastCommits = new Map<string, Commit>();
  const commits = log.split("\0").slice(1).map((entry) => {
    const [header, ...paths] = entry.split("\n");
    const [hash, seconds, ...words] = header.split(" ");
    const commit = { hash, at: +seconds * 1000, subject: words.join(" ") };
    for (const path of paths) {
      if (!lastCommits.has(path)) lastCommits.set(path, commit);
    }
    return commit;
  });
  return {
    state: {
      branch: branch || null,
      is_dirty: changes !== "",
      commit_count: commits.length,
      commits: commits.slice(0, SHOWN_COMMITS),
    },
    lastCommits,
    unignored: new Set(files.split("\n")),
  };
}
