/** Any OpenAI-compatible server, through OpenAI's SDK. */
import { Buffer } from "node:buffer";
import type OpenAI from "openai";
import { concat } from "@/lib/codec/concat.ts";
import { OPENAI_URL, type Settings } from "../settings.ts";
import {
  badStatus,
  failed,
  ModelError,
  rejectError,
  toModelError,
} from "./failures.ts";

const MAX_IMAGE_BYTES = 8 * 1024 * 1024;

/** An SVG could carry a script, so only these are taken. */
const IMAGE_SIGNATURES = {
  "image/png": /^\x89PNG\r\n/,
  "image/jpeg": /^\xff\xd8\xff/,
  "image/webp": /^RIFF.{4}WEBP/s,
};

/** What servers give as `finish_reason` when an answer is not whole. */
const ENDINGS = {
  refused: ["content_filter", "sensitive"],
  contextFull: ["model_length", "model_context_window_exceeded"],
  brokenOff: [
    "error",
    "abort",
    "aborted",
    "insufficient_system_resource",
    "network_error",
    "repetition",
  ],
};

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
    timeoutSeconds: number,
    stop: AbortSignal | undefined,
    request: (client: OpenAI, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    // Loaded on first use, since it would double the time to start.
    const { Client } = await import("./sdk.ts");
    const client = new Client({
      baseURL,
      // A local server ignores the key, but the SDK insists on one.
      apiKey: settings.openaiApiKey ?? "none",
      maxRetries: 0,
    });
    const late = AbortSignal.timeout(
      Math.ceil(timeoutSeconds * 1000),
    );
    try {
      return await request(client, stop ? AbortSignal.any([late, stop]) : late);
    } catch (error) {
      if (late.aborted) throw failed("the model did not answer in time");
      throw toModelError(error, tokenField);
    }
  }

  return {
    chat: ({ model, system, user, signal }) =>
      call(settings.modelTimeoutSeconds, signal, async (client, signal) => {
        const completion = await client.chat.completions.create({
          model,
          messages: [
            { role: "system", content: system },
            { role: "user", content: user },
          ],
          [tokenField]: settings.modelMaxTokens,
        }, { signal }).then(rejectError);
        return answerOf(completion, settings.modelMaxTokens);
      }),

    draw: ({ model, prompt, signal }) =>
      call(settings.imageTimeoutSeconds, signal, async (client, signal) => {
        // DALL-E answers with a link unless asked; newer models refuse the field.
        const format = /^dall-e/.test(model) ? "b64_json" : undefined;
        const { data } = await client.images.generate(
          { model, prompt, response_format: format },
          { signal },
        ).then(rejectError);
        const { b64_json, url } = data?.[0] ?? {};
        if (b64_json) return imageOf(Buffer.from(b64_json, "base64"));
        return imageOf(await download(url ?? "", baseURL, signal));
      }),
  };
}

/** Some servers give more kinds of ending, and of content, than OpenAI's types. */
function answerOf(completion: OpenAI.ChatCompletion, cap: number): string {
  const choice = completion?.choices?.[0];
  const ending = choice?.finish_reason;
  if (choice?.message?.refusal || ENDINGS.refused.includes(ending)) {
    throw failed("the model refused");
  }
  if (ending === "length") {
    throw failed(`the model was cut off at MODEL_MAX_TOKENS, which is ${cap}`);
  }
  if (ENDINGS.contextFull.includes(ending)) {
    throw failed("the model's context is full");
  }
  if (ENDINGS.brokenOff.includes(ending)) {
    throw new ModelError("passing", "the model broke off its answer");
  }
  // Some servers leave the thinking in, with or without its opening tag.
  const answer = textOf(choice?.message?.content).split("</think>").at(-1)!
    .split("<think>")[0].trim();
  if (!answer) throw failed("the model's answer was empty");
  return answer;
}

/** A reasoning model may answer in parts, of which some are its thinking. */
function textOf(content: unknown): string {
  if (typeof content === "string") return content;
  if (!Array.isArray(content)) return "";
  return content.map((part) => part?.type === "text" ? part.text : "").join("");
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
      if (error.name !== "NotCapable") throw error;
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
