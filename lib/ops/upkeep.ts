/** What a site's daily upkeep last did. A field is absent until that has been done. */
export interface UpkeepStatus {
  /** The last backup that was read back whole. */
  backup?: {
    at: number;
    bytes: number;
    records: number;
    /** It is far smaller than the one before, so that one is being kept. */
    has_shrunk: boolean;
  };
  /** What was deleted before this time has been cleared from the disk. */
  cleared_at?: number;
  /** How many values were damaged when the whole database was last read. */
  damaged?: number;
}
