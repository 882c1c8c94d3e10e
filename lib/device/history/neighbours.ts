/** The records on either side of one, in the account and on the device together. */
import { inWritingOrder } from "@/lib/record/pieces.ts";
import type { RecordSummary } from "@/lib/record/record.ts";
import { api, recordPath } from "../api.ts";
import { guestsBeside } from "../records/guests.ts";
import { isVisibleTo, listLocal } from "../records/local.ts";
import { deletedIds } from "../records/records.ts";
import type { Account } from "../state.ts";

type Position = Pick<RecordSummary, "id" | "created_at">;
export type Neighbour = Pick<RecordSummary, "id" | "created_at" | "day">;

export interface Neighbours {
  previous?: Neighbour;
  next?: Neighbour;
}

/** Never fails: offline, they are the nearest that the device holds. */
export async function neighboursOf(
  record: Position,
  account: Account | null,
): Promise<Neighbours> {
  const [copies, ofGuests, remote] = await Promise.all([
    listLocal("account").catch(() => []),
    guestsBeside(record).catch(() => []),
    account && inAccount(record, account).catch(() => undefined),
  ]);
  const own = copies.filter((local) =>
    isVisibleTo(local, account) && (!remote || local.status !== "sent")
  );
  const deleted = deletedIds();
  const all = [
    ...[...own, ...ofGuests].map(({ summary }) => summary),
    ...remote ?? [],
  ].filter(({ id }) => id !== record.id && !deleted.has(id))
    .sort(inWritingOrder);
  return {
    previous: all.findLast((one) => inWritingOrder(one, record) < 0),
    next: all.find((one) => inWritingOrder(one, record) > 0),
  };
}

async function inAccount(
  { id, created_at }: Position,
  account: Account,
): Promise<Neighbour[]> {
  // With its time, the server can place a record that only this device has.
  const path = `${recordPath(id)}/neighbours?created_at=${
    Math.round(created_at)
  }`;
  const { previous, next } = await api<Neighbours>("GET", path, {
    userId: account.id,
  });
  return [previous ?? [], next ?? []].flat();
}
