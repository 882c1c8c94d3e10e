import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import dotenv from "dotenv";
import { z } from "zod";
import config from "@/fresh.config.ts";
import { MAX_MODEL_SECONDS } from "@/lib/record/time.ts";
import {
  MAX_PRACTICE_SECONDS,
  MAX_SILENCE_SECONDS,
  PRACTICE_SILENCE_SECONDS,
  PRACTICE_TARGET_SECONDS,
} from "@/lib/run/rules.ts";
import { emailSchema } from "./email_address.ts";
import { addressFault, isFilePath } from "./store/address.ts";

export type Environment = Record<string, string | undefined>;

/** A setting that cannot be used. The message names it and never its value. */
export class SettingsError extends Error {
  override name = "SettingsError";
}

function seconds(max: number): z.ZodType<number, string> {
  const error = `must be a number of seconds above 0 and at most ${max}`;
  return z.string().regex(/^\d*\.?\d+$/, error).transform(Number)
    .refine((value) => value > 0 && value <= max, error);
}

function count(max: number): z.ZodType<number, string> {
  const error = `must be a whole number from 1 to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number)
    .refine((value) => value >= 1 && value <= max, error);
}

function megabytes(): z.ZodType<number, string> {
  const error = "must be a number of megabytes above 0";
  return z.string().regex(/^\d{0,9}\.?\d{1,9}$/, error).transform(Number)
    .refine((value) => value > 0, error);
}

/** OpenAI takes only the first as a cap on an answer, and Ollama the second. */
const TOKEN_FIELDS = ["max_completion_tokens", "max_tokens"] as const;

function isOrigin(text: string): boolean {
  const url = URL.parse(text);
  return url !== null && url.href === `${url.origin}/`;
}

const PORT_ERROR = "must be a whole number from 0 to 65535";
const HOST_AND_PORT = /^((\*\.)?[\w.-]+|\[[\da-f:]+\])(:\d{1,5})?$/i;
const onOrOff = z.stringbool({ error: 'must be "on" or "off"' });
const webUrl = z.url({
  protocol: /^https?$/,
  error: "must be an http:// or https:// address",
  abort: true,
}).transform((url) => url.replace(/\/+$/, ""));

const environmentSchema = z.object({
  PORT: z.string().regex(/^\d+$/, PORT_ERROR).transform(Number)
    .refine((port) => port <= 65_535, PORT_ERROR).default(config.port),
  HOST: z.string().regex(/^[\w.:-]+$/, "must be a host name or an IP address")
    .default("127.0.0.1"),
  APP_URL: webUrl
    .refine(isOrigin, "must have no path, like https://write.example.com")
    .transform((url) => new URL(url).origin).optional(),
  KV_PATH: z.string().superRefine((path, context) => {
    const fault = addressFault(path);
    if (fault) context.addIssue(fault);
  }).optional(),
  RUNTIME: z.string().toLowerCase()
    .pipe(z.enum(["deno", "node"], { error: "must be deno or node" }))
    .optional(),
  BACKUP_DIR: z.string().optional(),
  BACKUP_DAYS: count(36_500).default(30),
  BACKUP_TOKEN: z.string().regex(
    /^[!-~]{16,}$/,
    "must be 16 or more characters, with no spaces",
  )
    .optional(),
  OWNER_EMAIL: emailSchema.optional(),
  // Not `webUrl`: this is a page, so a final slash is part of it.
  CARE_URL: z.url({
    protocol: /^https?$/,
    error: "must be an http:// or https:// address",
  }).default("https://findahelpline.com"),
  RESEND_API_KEY: z.string().optional(),
  FROM_EMAIL: z.string().refine(
    (from) => emailSchema.safeParse(from.replace(/^.*<(.*)>$/, "$1")).success,
    "must be an address, alone or as Name <address>",
  ).optional(),
  RESEND_BASE_URL: webUrl.optional(),
  REFLECTION_MODEL: z.string().optional(),
  IMAGE_MODEL: z.string().optional(),
  OPENAI_BASE_URL: webUrl.optional(),
  OPENAI_API_KEY: z.string().optional(),
  MODEL_CALLS_AT_ONCE: count(100).default(4),
  MODEL_CALLS_PER_DAY: count(1_000_000).default(500),
  MODEL_TIMEOUT_SECONDS: seconds(MAX_MODEL_SECONDS).default(60),
  IMAGE_TIMEOUT_SECONDS: seconds(MAX_MODEL_SECONDS).optional(),
  MODEL_MAX_TOKENS: count(1_000_000).default(4000),
  MODEL_TOKEN_FIELD: z.enum(TOKEN_FIELDS, {
    error: `must be ${TOKEN_FIELDS.join(" or ")}`,
  }).optional(),
  MAX_LIVE_RUNS: count(1_000_000).default(6000),
  PRACTICE_TARGET_SECONDS: seconds(MAX_PRACTICE_SECONDS)
    .default(PRACTICE_TARGET_SECONDS),
  PRACTICE_SILENCE_SECONDS: seconds(MAX_SILENCE_SECONDS)
    .default(PRACTICE_SILENCE_SECONDS),
  STORAGE_PER_WRITER_MB: megabytes().default(1000),
  STORAGE_PER_AGENT_MB: megabytes().default(100),
  STORAGE_FOR_AGENTS_MB: megabytes().optional(),
  RATE_LIMITS: onOrOff.default(true),
  TRUST_PROXY: onOrOff.default(false),
  ALLOW_NET: z.string().transform((list) => list.split(/[\s,]+/)).refine(
    (hosts) => hosts.every((host) => HOST_AND_PORT.test(host)),
    "must be hosts with commas between them, like a.example.com,*.example.org:443",
  ).default([]),
  DENO_DEPLOY: z.string().optional(),
}).refine((env) => !env.RESEND_API_KEY || env.FROM_EMAIL, {
  path: ["FROM_EMAIL"],
  error: "must be set when RESEND_API_KEY is",
}).refine((env) => !env.DENO_DEPLOY || (env.KV_PATH?.includes("://") ?? true), {
  path: ["KV_PATH"],
  error:
    "must not be a file on Deno Deploy, where a file is lost with its instance",
});

/** Every environment variable that the server reads. */
export const SETTING_NAMES: string[] = Object.keys(environmentSchema.shape);

/** Where models are reached, unless `OPENAI_BASE_URL` is set. */
export const OPENAI_URL = "https://api.openai.com/v1";

export interface ResendSettings {
  apiKey: string;
  from: string;
  baseUrl?: string;
}

export interface Settings {
  port: number;
  host: string;
  /** An origin, with no final slash. Links are built from it. */
  appUrl: string;
  /** Undefined stands for the database that Deno Deploy assigned. */
  kvPath: string | undefined;
  /** Where the server keeps its own backups. Undefined if it takes none. */
  backupDir?: string;
  backupDays: number;
  /** Its bearer may download a backup. */
  backupToken?: string;
  ownerEmail?: string;
  /** Where the care note sends a writer for help. */
  careUrl: string;
  resend?: ResendSettings;
  reflectionModel?: string;
  imageModel?: string;
  openaiBaseUrl?: string;
  openaiApiKey?: string;
  modelCallsAtOnce: number;
  modelCallsPerDay: number;
  modelTimeoutSeconds: number;
  imageTimeoutSeconds: number;
  /** A reading needs about 600. The rest is for models that think first. */
  modelMaxTokens: number;
  /** Undefined picks by whether the server is OpenAI's. */
  modelTokenField?: typeof TOKEN_FIELDS[number];
  maxLiveRuns: number;
  practiceTargetSeconds: number;
  practiceSilenceSeconds: number;
  storagePerWriterMb: number;
  storagePerAgentMb: number;
  /** For all agents together. Undefined goes by the disk's room. */
  storageForAgentsMb?: number;
  rateLimits: boolean;
  trustProxy: boolean;
  /** Hosts that the server may call, besides those that other settings name. */
  allowNet: string[];
  isDenoDeploy: boolean;
}

/** Checks the settings in `environment`. An empty value counts as unset. */
export function parseSettings(environment: Environment): Settings {
  const given = SETTING_NAMES.map((name) => [
    name,
    environment[name]?.trim() || undefined,
  ]);
  const { data: env, error } = environmentSchema.safeParse(
    Object.fromEntries(given),
  );
  if (error) {
    throw new SettingsError(
      error.issues.map(({ path, message }) => `${path.join()} ${message}.`)
        .join("\n"),
    );
  }
  const kvPath = env.KV_PATH ??
    (env.DENO_DEPLOY ? undefined : "data/firewriter.db");
  return {
    port: env.PORT,
    host: env.HOST,
    appUrl: env.APP_URL ?? `http://localhost:${env.PORT}`,
    kvPath,
    backupDir: backupFolder(env.BACKUP_DIR, kvPath),
    backupDays: env.BACKUP_DAYS,
    backupToken: env.BACKUP_TOKEN,
    ownerEmail: env.OWNER_EMAIL,
    careUrl: env.CARE_URL,
    resend: env.RESEND_API_KEY && env.FROM_EMAIL
      ? {
        apiKey: env.RESEND_API_KEY,
        from: env.FROM_EMAIL,
        baseUrl: env.RESEND_BASE_URL,
      }
      : undefined,
    reflectionModel: env.REFLECTION_MODEL,
    imageModel: env.IMAGE_MODEL,
    openaiBaseUrl: env.OPENAI_BASE_URL,
    openaiApiKey: env.OPENAI_API_KEY,
    modelCallsAtOnce: env.MODEL_CALLS_AT_ONCE,
    modelCallsPerDay: env.MODEL_CALLS_PER_DAY,
    modelTimeoutSeconds: env.MODEL_TIMEOUT_SECONDS,
    imageTimeoutSeconds: env.IMAGE_TIMEOUT_SECONDS ??
      Math.min(3 * env.MODEL_TIMEOUT_SECONDS, MAX_MODEL_SECONDS),
    modelMaxTokens: env.MODEL_MAX_TOKENS,
    modelTokenField: env.MODEL_TOKEN_FIELD,
    maxLiveRuns: env.MAX_LIVE_RUNS,
    practiceTargetSeconds: env.PRACTICE_TARGET_SECONDS,
    practiceSilenceSeconds: env.PRACTICE_SILENCE_SECONDS,
    storagePerWriterMb: env.STORAGE_PER_WRITER_MB,
    storagePerAgentMb: env.STORAGE_PER_AGENT_MB,
    storageForAgentsMb: env.STORAGE_FOR_AGENTS_MB,
    rateLimits: env.RATE_LIMITS,
    trustProxy: env.TRUST_PROXY,
    allowNet: env.ALLOW_NET,
    isDenoDeploy: env.DENO_DEPLOY !== undefined,
  };
}

function backupFolder(
  given: string | undefined,
  kvPath: string | undefined,
): string | undefined {
  if (given?.toLowerCase() === "off" || kvPath === ":memory:") return undefined;
  return given ??
    (isFilePath(kvPath) ? join(dirname(kvPath), "backups") : undefined);
}

/** The process's environment, over `.env` in the working folder. */
export function readEnvironment(): Environment {
  return { ...readDotEnv(), ...process.env };
}

export function readDotEnv(): Environment {
  try {
    const text = readFileSync(".env", "utf8");
    if (text.includes("\0")) throw new Error("save it as UTF-8, not UTF-16.");
    // Node 20's own parser drops a setting that follows a title or a stray space.
    return dotenv.parse(text);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return {};
    throw new SettingsError(`.env cannot be read: ${(error as Error).message}`);
  }
}
