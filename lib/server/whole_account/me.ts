/** What a writer sees of their own account, and what they may change in it. */
import type { z } from "zod";
import type { EncryptionState } from "@/lib/encryption/shapes.ts";
import type { Me } from "@/lib/record/changes.ts";
import { describeEncryption } from "../accounts/protection.ts";
import { quotaBytes, readUsage } from "../accounts/quota.ts";
import { lastIndexedObservation } from "../records/read.ts";
import type { Configured } from "../configured.ts";
import type { Settings } from "../settings.ts";
import { commitOrRetry, type Database } from "../store/kv.ts";
import { setValue } from "../store/values.ts";
import type { meReply } from "./schemas.ts";
import { isOwner, readAccount, type User } from "../accounts/users.ts";

export function describeUser(
  settings: Settings,
  user: User,
  used_bytes: number,
): Me<EncryptionState> {
  const { id, email } = user;
  return {
    user: { id, email, is_owner: isOwner(settings, user) },
    reflection_model: settings.reflectionModel !== undefined,
    ...user.encryption && { encryption: describeEncryption(user.encryption) },
    day_ends_at: user.day_ends_at ?? null,
    storage: { used_bytes, quota_bytes: quotaBytes(settings, id) },
  };
}

/** The writer, with the observation on their latest record that has one. */
export async function describeAccount(
  services: Configured,
  user: User,
): Promise<z.output<typeof meReply>> {
  const [observed, usedBytes] = await Promise.all([
    lastIndexedObservation(services, user.id),
    readUsage(services, user.id),
  ]);
  const last = observed?.observation;
  return {
    ...describeUser(services.settings, user, usedBytes),
    last_observation: typeof last === "string" ? last : null,
    ...typeof last === "object" && { encrypted_observation: last.encrypted },
    ...observed && { last_observed_id: observed.recordId },
  };
}

/** Returns the user as changed. */
export function saveDayEnd(
  db: Database,
  userId: string,
  day_ends_at: number,
): Promise<User> {
  return db.kv.transact(userId, async () => {
    const entry = await readAccount(db, userId);
    const user = { ...entry.value, day_ends_at };
    await commitOrRetry(setValue(db.kv.atomic().check(entry), entry.key, user));
    return user;
  });
}
