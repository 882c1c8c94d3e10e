/** The records on either side of one, in the account and on the device together. */
import { inWritingOrder } from "@/lib/record/pieces.ts";
import type { RecordSummary } from "@/lib/record/record.ts";
import { api, type ApiError, isGone, recordPath } from "../api.ts";
import { guestsBeside } from "../records/guests.ts";
import { isVisibleTo, listLocal } from "../records/local.ts";
import { deletedIds } from "../records/records.ts";
import type { Account } from "../state.ts";
import { fetchRecords } from "./merge.ts";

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
  const beside = async (id: string): Promise<Neighbour[]> => {
    const path = `${recordPath(id)}/neighbours`;
    const { previous, next } = await api<Neighbours>("GET", path, {
      userId: account.id,
    });
    return [previous ?? [], next ?? []].flat();
  };
  try {
    return await beside(id);
  } catch (error) {
    if (!isGone(error as ApiError)) throw error;
  }
  // Only the device has it, so the account is asked about the record before it.
  const cursor = `${created_at}_${id}`;
  const { sessions } = await fetchRecords(account, { cursor, limit: "1" });
  return sessions[0] ? [sessions[0], ...await beside(sessions[0].id)] : [];
}
