import { HttpError } from "@/lib/host/mod.ts";
import { TOKENIZER, WEIGHTS } from "@/lib/meaning/model.ts";
import { toApiError } from "@/lib/server/errors.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ params, state: { services } }) {
    const file = [WEIGHTS, TOKENIZER].find(({ sha256 }) =>
      sha256 === params.checksum
    );
    if (!file || !services.settings.meaningModel) {
      throw new HttpError(404, "Not found");
    }
    const headers = { "cache-control": "public, max-age=31536000, immutable" };
    // The worker shows the reason to the writer, so it comes as JSON and not as a page.
    return await services.meaningModel.file(file).then(
      (blob) => new Response(blob, { headers }),
      (error) => toApiError(error).toResponse(),
    );
  },
});
