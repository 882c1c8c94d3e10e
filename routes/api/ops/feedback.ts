import { readQuery } from "@/lib/server/http/request.ts";
import { feedbackPage, feedbackQuery } from "@/lib/server/ops/feedback.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ url, state }) {
    const before = readQuery(url, feedbackQuery);
    return Response.json({
      feedback: await feedbackPage(state.services, before),
    });
  },
});
