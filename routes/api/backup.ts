import {
  backupResponse,
  requireBackupToken,
} from "@/lib/server/upkeep/download.ts";
import { refuseHalfRestored } from "@/lib/server/upkeep/restore.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, state: { services } }) {
    requireBackupToken(services, req);
    await refuseHalfRestored(services);
    return backupResponse(services);
  },
});
