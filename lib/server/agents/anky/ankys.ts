/**
 * A completed run as anyone with its id may see it. Ids lead only to agents'
 * sessions, so nothing here can reach a person's record.
 *
 * @module
 */
import type { WritingRecord } from "@/lib/record/record.ts";
import { rhythmPicture } from "@/lib/sheet/picture.ts";
import { type ApiError, notFound } from "@/lib/server/errors.ts";
import { readAttachment, readCurrent } from "@/lib/server/store/attachments.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { saveObservation } from "@/lib/server/records/change.ts";
import { getRecord } from "@/lib/server/records/read.ts";
import type { Services } from "@/lib/server/services.ts";
import { catchUp } from "@/lib/server/agents/jobs/catch_up.ts";
import {
  type ApiKey,
  authorize,
  findAgent,
  requireAgent,
} from "@/lib/server/agents/identity/identity.ts";
import type { AnkyReply } from "@/lib/server/agents/api/replies.ts";
import { ankyStatus } from "@/lib/server/agents/api/runs.ts";
import { finishSealing } from "./sealing.ts";
import { seconds, type Session } from "@/lib/server/agents/run/run.ts";
import {
  findSessionOfAnky,
  ownerOf,
} from "@/lib/server/agents/run/stored_runs.ts";

/** What the anky's page shows. */
interface AnkyView {
  anky: AnkyReply;
  words: number;
  durationSeconds: number;
  /** The rhythm's picture, once the run is sealed. */
  picturePath: string | null;
}

function noSuchAnky(): ApiError {
  return notFound("Not found: there is no such anky.");
}

async function requireAnky(
  services: Services,
  id: string,
): Promise<Entry<Session>> {
  const entry = await findSessionOfAnky(services, id);
  if (!entry) throw noSuchAnky();
  return catchUp(services, entry);
}

function recordOf(
  db: Database,
  session: Session,
): Promise<WritingRecord | undefined> {
  return getRecord(db, ownerOf(session), session.id);
}

/** With its own agent's key, the reply has the writing too. */
export async function viewAnky(
  services: Services,
  id: string,
  apiKey: ApiKey = null,
): Promise<AnkyView> {
  const { value: session } = await requireAnky(services, id);
  const isOwn = (await findAgent(services, apiKey))?.value.id ===
    session.agentId;
  const { anky } = session;
  const { appUrl } = services.settings;
  // Neither is shown while a model may still replace it.
  const reading = anky?.awaits.includes("reading") ? undefined : anky;
  const picturePath = anky ? `/anky/${id}/picture.svg` : null;
  const imagePath = anky?.image
    ? `/anky/${id}/image`
    : anky?.awaits.includes("image")
    ? null
    : picturePath;
  return {
    words: session.words,
    durationSeconds: seconds(session.run.lastInputAt - session.run.startedAt),
    picturePath,
    anky: {
      id,
      status: ankyStatus(session),
      url: `${appUrl}/anky/${id}`,
      origin: "written",
      created_at: new Date(session.last.at).toISOString().slice(0, 19)
        .replace("T", " "),
      title: reading?.title ?? null,
      reflection: reading?.markdown ?? null,
      reflection_source: reading ? reading.model ? "model" : "computed" : null,
      reflection_model: reading?.model ?? null,
      image_url: imagePath && appUrl + imagePath,
      image_path: imagePath,
      image_model: anky?.image?.model ?? "rhythm",
      image_prompt: anky?.image?.prompt ?? null,
      writing: isOwn && (await recordOf(services, session))?.text || null,
      relaxed: session.isRelaxed,
      prompt_id: null,
      prompt_text: null,
      image_webp: null,
      anky_story: null,
      kingdom: null,
      kingdom_id: null,
      kingdom_chakra: null,
    },
  };
}

/** The SVG drawn from the run's rhythm. */
export async function readPicture(
  services: Services,
  id: string,
): Promise<Response> {
  const { value: session } = await requireAnky(services, id);
  const record = await recordOf(services, session);
  if (!record) throw notFound("Not found: the picture is not ready yet.");
  return imageResponse(rhythmPicture({ ...record, id }), "image/svg+xml");
}

/** The image that a model made. */
export async function readImage(
  services: Services,
  id: string,
): Promise<Response> {
  const entry = await requireAnky(services, id);
  const { anky } = entry.value;
  if (!anky?.image) throw notFound("Not found: no model made an image of it.");
  const bytes = await readCurrent(
    services,
    entry,
    (kv, { attachments }) => readAttachment(kv, attachments.image),
  );
  if (!bytes) throw noSuchAnky();
  return imageResponse(bytes as Uint8Array<ArrayBuffer>, anky.image.type);
}

/** Private, so that no shared cache outlives an erasure. */
function imageResponse(body: BodyInit, type: string): Response {
  return new Response(body, {
    headers: {
      "Content-Type": type,
      "Cache-Control": "private, max-age=3600",
      "X-Robots-Tag": "noindex",
    },
  });
}

/** Stores the agent's one line beside the run's record. */
export async function keepObservation(
  services: Services,
  apiKey: ApiKey,
  id: string,
  text: string,
): Promise<{ ok: true }> {
  const agent = await requireAgent(services, apiKey);
  const { value: session } = await requireAnky(services, id);
  authorize(apiKey, agent.value, session);
  // A busy server has not made the record yet, and the line must not be lost.
  if (!session.isSealed) await finishSealing(services, session.id);
  await saveObservation(services, ownerOf(session), session.id, text);
  return { ok: true };
}
