/** Any OpenAI-compatible server, through OpenAI's SDK. */
import { Buffer } from "node:buffer";
import type OpenAI from "openai";
import { concat } from "@/lib/codec/concat.ts";
import { OPENAI_URL, type Settings } from "../settings.ts";

/** A reading needs about 600. The rest is for models that think first. */
const MAX_ANSWER_TOKENS = 4000;
const MAX_IMAGE_BYTES = 8 * 1024 * 1024;

/** An SVG could carry a script, so only these are taken. */
const IMAGE_SIGNATURES = {
  "image/png": /^\x89PNG\r\n/,
  "image/jpeg": /^\xff\xd8\xff/,
  "image/webp": /^RIFF.{4}WEBP/s,
};

/** Its message never holds what was sent or what came back. */
export class ModelError extends Error {
  override name = "ModelError";

  /** `passing` may go better later. `busy` and `spent` are our own caps. */
  constructor(
    readonly reason: "passing" | "failed" | "busy" | "spent",
    message: string,
    /** How long the model's server asked us to wait. */
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

interface Call {
  model: string;
  signal?: AbortSignal;
}

interface Image {
  bytes: Uint8Array;
  type: string;
}

/** Both throw a `ModelError` unless they have a whole answer in time. */
export interface Model {
  chat(call: Call & { system: string; user: string }): Promise<string>;
  draw(call: Call & { prompt: string }): Promise<Image>;
}

export function openAiModel(settings: Settings): Model {
  const baseURL = settings.openaiBaseUrl ?? OPENAI_URL;
  const tokenField = settings.modelTokenField ??
    (baseURL === OPENAI_URL ? "max_completion_tokens" : "max_tokens");

  async function call<T>(
    stop: AbortSignal | undefined,
    request: (client: OpenAI, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    // Loaded on first use, since it would double the time to start.
    const { default: Client } = await import("openai");
    const client = new Client({
      baseURL,
      // A local server ignores the key, but the SDK insists on one.
      apiKey: settings.openaiApiKey ?? "none",
      maxRetries: 0,
    });
    const late = AbortSignal.timeout(
      Math.ceil(settings.modelTimeoutSeconds * 1000),
    );
    try {
      return await request(client, stop ? AbortSignal.any([late, stop]) : late);
    } catch (error) {
      if (late.aborted) throw failed("the model did not answer in time");
      throw toModelError(error);
    }
  }

  return {
    chat: ({ model, system, user, signal }) =>
      call(signal, async (client, signal) =>
        answerOf(
          await client.chat.completions.create({
            model,
            messages: [
              { role: "system", content: system },
              { role: "user", content: user },
            ],
            [tokenField]: MAX_ANSWER_TOKENS,
          }, { signal }),
        )),

    draw: ({ model, prompt, signal }) =>
      call(signal, async (client, signal) => {
        // DALL-E answers with a link unless asked; newer models refuse the field.
        const format = /^dall-e/.test(model) ? "b64_json" : undefined;
        const { data } = await client.images.generate(
          { model, prompt, response_format: format },
          { signal },
        );
        const { b64_json, url } = data?.[0] ?? {};
        if (b64_json) return imageOf(Buffer.from(b64_json, "base64"));
        return imageOf(await download(url ?? "", baseURL, signal));
      }),
  };
}

function failed(message: string): ModelError {
  return new ModelError("failed", message);
}

/** A server's own message may repeat the prompt, so only its status is kept. */
function toModelError(error: unknown): ModelError {
  if (error instanceof ModelError) return error;
  const { status, type, headers } = error as InstanceType<
    typeof OpenAI.APIError
  >;
  if (status === undefined) {
    return new ModelError("passing", "the model's server gave no usable reply");
  }
  // This is a 429 too, but no wait cures it.
  if (type === "insufficient_quota") {
    return failed("the model's account is out of credit");
  }
  return badStatus("the model's server", status, headers);
}

function badStatus(who: string, status: number, headers?: Headers): ModelError {
  const message = `${who} answered ${status}`;
  if (status < 500 && ![408, 409, 429].includes(status)) return failed(message);
  const seconds = Number(headers?.get("Retry-After"));
  return new ModelError("passing", message, seconds * 1000 || 0);
}

function answerOf(completion: OpenAI.ChatCompletion): string {
  const { message, finish_reason } = completion?.choices?.[0] ?? {};
  if (message?.refusal || finish_reason === "content_filter") {
    throw failed("the model refused");
  }
  if (finish_reason === "length") throw failed("the model was cut off");
  const content = typeof message?.content === "string" ? message.content : "";
  // Some servers leave the thinking in, with or without its opening tag.
  const answer = content.split("</think>").at(-1)!.split("<think>")[0].trim();
  if (!answer) throw failed("the model's answer was empty");
  return answer;
}

/** Follows only the model's own server or an https link, and no redirect. */
async function download(
  url: string,
  baseUrl: string,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const link = URL.parse(url);
  const isAllowed = link?.origin === new URL(baseUrl).origin ||
    link?.protocol === "https:" && baseUrl.startsWith("https:");
  if (!link || !isAllowed) throw failed("the model gave no usable image link");
  const response = await fetch(link, { signal, redirect: "error" })
    .catch((error) => {
      if (!(error instanceof Deno.errors.NotCapable)) throw error;
      throw failed(`the image lies on ${link.host}, which is not in ALLOW_NET`);
    });
  if (!response.ok) {
    await response.body?.cancel();
    throw badStatus("the image's host", response.status, response.headers);
  }
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for await (const chunk of response.body ?? []) {
    chunks.push(chunk);
    if ((length += chunk.length) > MAX_IMAGE_BYTES) break;
  }
  return concat(chunks);
}

function imageOf(bytes: Uint8Array): Image {
  if (bytes.length > MAX_IMAGE_BYTES) throw failed("the image is over 8 MB");
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  const [type] = Object.entries(IMAGE_SIGNATURES)
    .find(([, signature]) => signature.test(start)) ?? [];
  if (!type) throw failed("the image is not a PNG, JPEG or WebP");
  return { bytes, type };
}
