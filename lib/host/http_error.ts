/** Thrown by a route or middleware to answer with an error page. */
export class HttpError extends Error {
  override name = "HttpError";

  constructor(
    readonly status: number,
    message: string = `HTTP ${status}`,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
