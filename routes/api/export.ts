import { exportUser } from "@/lib/server/whole_account/export.ts";
import { requireSender } from "@/lib/server/accounts/users.ts";
import { exportFileName } from "@/lib/transfer/export.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state }) {
    const zip = await exportUser(state.services, requireSender(req, state));
    const name = exportFileName(state.services.now());
    return new Response(zip, {
      headers: {
        "Content-Type": "application/zip",
        "Content-Disposition": `attachment; filename="${name}"`,
      },
    });
  },
});
