/** Runs in the browser, and leaves records in a replica as the app would. */
import { replicaOf } from "@/lib/device/replica/authors.ts";
import { addOwnRecord } from "@/lib/device/replica/commands/runs.ts";
import { rowOf } from "@/lib/device/replica/rows.ts";

/** `status` is `unsent`, `sent`, `device-only` or `refused`. */
globalThis.keepOnDevice = (records, owner, status) =>
  replicaOf(owner).write(async (writing) => {
    for (const record of records) {
      if (status === "sent") writing.addRecord(rowOf(record));
      else await addOwnRecord(writing, rowOf(record), status === "device-only");
      if (status !== "refused") continue;
      writing.enqueue({ kind: "record", id: record.id, status, reason: "No." });
    }
  });
