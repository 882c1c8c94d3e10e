/** A backup over HTTP, for a host that gives no shell. */
import { Buffer } from "node:buffer";
import { timingSafeEqual } from "node:crypto";
import { localDay } from "@/lib/record/days.ts";
import { ApiError, notFound } from "../errors.ts";
import { sha256 } from "../secrets.ts";
import type { Services } from "../services.ts";
import { createBackup } from "./backup.ts";

export function requireBackupToken({ settings }: Services, req: Request): void {
  if (!settings.backupToken) throw notFound();
  const [, given = ""] =
    /^Bearer +(.+)$/i.exec(req.headers.get("Authorization") ?? "") ?? [];
  const digest = (token: string): Buffer => Buffer.from(sha256(token));
  if (!timingSafeEqual(digest(given), digest(settings.backupToken))) {
    throw new ApiError(
      401,
      "unauthorized",
      "Send the header Authorization: Bearer, with BACKUP_TOKEN.",
    );
  }
}

/** A fault on the way breaks the connection, so the download fails with it. */
export function backupResponse(services: Services): Response {
  const day = localDay(services.now(), "UTC");
  return new Response(ReadableStream.from(loggedBackup(services)), {
    headers: {
      "Content-Type": "application/octet-stream",
      "Content-Disposition": `attachment; filename="firewriter-${day}.backup"`,
    },
  });
}

async function* loggedBackup(services: Services): AsyncGenerator<Uint8Array> {
  const { log } = services;
  try {
    yield* createBackup(services, {
      progress() {},
      problem: (message) => log.error(`The backup met damage: ${message}`),
    });
    log.info("A backup was downloaded.");
  } catch (error) {
    log.error("The download of a backup was cut short", error);
    throw error;
  }
}
