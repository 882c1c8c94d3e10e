/** Why a model gave no answer, and whether to ask again. */

/** Its message never holds what was sent or what came back. */
export class ModelError extends Error {
  override name = "ModelError";

  /** A `passing` failure is worth a retry. `busy` and `spent` mean that our own caps refused the call. */
  constructor(
    readonly reason: "passing" | "failed" | "busy" | "spent",
    message: string,
    /** How long the model's server asked us to wait. */
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** What a server says of an error. Any of it may be missing. */
interface Complaint {
  status?: number;
  headers?: Headers;
  error?: {
    code?: unknown;
    type?: unknown;
    param?: unknown;
    message?: unknown;
  };
}

const NO_CREDIT = /insufficient_quota|credit_balance/;
const SPENDING_LIMIT = /(spend|usage|billing_hard)_limit/;
/** As llama.cpp and OpenAI name a prompt that does not fit. */
const TOO_LONG = /exceed_context_size|context_length_exceeded/;

export function failed(message: string): ModelError {
  return new ModelError("failed", message);
}

/** OpenRouter answers 200 with an error, whose code is the status it means. */
export function rejectError<Body>(body: Body): Body {
  const { error } = (body ?? {}) as Complaint;
  if (!error) return body;
  const status = Number(error.code) >= 400 ? Number(error.code) : 502;
  throw Object.assign(new Error("An error in a 200"), { status, error });
}

/** A server's own message may repeat the prompt, so none of it is kept. */
export function toModelError(thrown: unknown, tokenField: string): ModelError {
  if (thrown instanceof ModelError) return thrown;
  const { status, headers, error } = thrown as Complaint;
  if (status === undefined) {
    return new ModelError("passing", "the model's server gave no usable reply");
  }
  // These also come as a 429, but waiting does not help.
  const kind = `${error?.code} ${error?.type}`;
  if (SPENDING_LIMIT.test(kind)) {
    return failed("the model's account has reached its spending limit");
  }
  if (status === 402 || NO_CREDIT.test(kind)) {
    return failed("the model's account is out of credit");
  }
  if (TOO_LONG.test(kind)) {
    return failed(
      "the text does not fit the model's context, which needs about 12,000 tokens",
    );
  }
  const said = `${error?.param} ${(thrown as Error).message} ${error?.message}`;
  if ([400, 422].includes(status) && said.includes(tokenField)) {
    return failed(
      `the model's server refused ${tokenField}: check MODEL_TOKEN_FIELD, and that MODEL_MAX_TOKENS fits the model`,
    );
  }
  return badStatus("the model's server", status, headers);
}

export function badStatus(
  who: string,
  status: number,
  headers?: Headers,
): ModelError {
  const message = `${who} answered ${status}`;
  if (status < 500 && ![408, 409, 429].includes(status)) return failed(message);
  const seconds = Number(headers?.get("Retry-After"));
  return new ModelError("passing", message, seconds * 1000 || 0);
}
