/** The settings that bear on a writer's privacy. */
export interface PrivacyFacts {
  database: "file" | "memory" | "postgres" | "remote";
  /** How long the server keeps its own backups, if it takes any. */
  backupDays?: number;
  isHttps: boolean;
  isPublic: boolean;
  /** Who delivers the sign-in mail, if any is sent. */
  mail?: "resend" | "other";
  model?: { name: string; place: "openai" | "here" | "other" };
  countsRequests: boolean;
  /** The owner has put a formal notice in the manual. */
  hasNotice: boolean;
}
