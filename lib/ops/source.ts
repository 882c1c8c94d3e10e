/** What the build records of the source, and `/api/ops/manifest` answers. */

export interface Commit {
  hash: string;
  at: number;
  subject: string;
}

export interface SourceFile {
  path: string;
  bytes: number;
  lines: number;
  /** The last commit that changed it. */
  commit: Commit | null;
}

export interface GitState {
  /** Null on a detached head. */
  branch: string | null;
  /** Whether tracked files differed from the last commit. */
  is_dirty: boolean;
  commit_count: number;
  /** The latest few, newest first. */
  commits: Commit[];
}

export interface SourceManifest {
  version: string;
  built_at: number;
  /** Null where the app was built without git. */
  git: GitState | null;
  files: SourceFile[];
}

/** The build's archive: this as JSON, gzipped. */
export interface SourceArchive {
  manifest: SourceManifest;
  /** In the order of `manifest.files`. */
  texts: string[];
}

/** Its name in the build's output folder. */
export const SOURCE_ARCHIVE = "source.json.gz";
