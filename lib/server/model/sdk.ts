import OpenAI, { type APIError } from "openai";

/** The SDK drops a refusal that is not under `error`, as Mistral's are not. */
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
