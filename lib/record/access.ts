/** The ways into an account, as the API describes them to their writer. */

export interface Token {
  id: string;
  name: string;
  scope: "read" | "write";
  created_at: number;
  /** Right to within a day. */
  used_at: number | null;
}
