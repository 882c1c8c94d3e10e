import OpenAI, { type APIError } from "openai";

/** The SDK reads an error only from the body's `error` field, which Mistral does not use. */
export class Client extends OpenAI {
  protected override makeStatusError(
    status: number,
    body: { error?: unknown } | undefined,
    message: string | undefined,
    headers: Headers,
  ): APIError {
    const error = body?.error ?? body;
    return super.makeStatusError(status, { error }, message, headers);
  }
}
