import { requireSender } from "@/lib/server/accounts/users.ts";
import {
  parseInput,
  readJson,
  readQuery,
  SMALL_REQUEST_BYTES,
} from "@/lib/server/http/request.ts";
import {
  piecePath,
  pieceQuery,
  pieceRequest,
} from "@/lib/server/records/piece_schemas.ts";
import { namePiece, readPiece } from "@/lib/server/records/pieces.ts";
import { define } from "@/routes/_define.ts";

export const handler = define.handlers({
  async GET({ req, url, params, state }) {
    const user = requireSender(req, state);
    const { cursor } = readQuery(url, pieceQuery);
    const piece = await readPiece(state.services, user.id, params.id, cursor);
    return Response.json(piece);
  },

  async PUT({ req, params, state }) {
    const user = requireSender(req, state);
    const { id } = parseInput(piecePath, params);
    const change = await readJson(req, pieceRequest, SMALL_REQUEST_BYTES);
    return Response.json(await namePiece(state.services, user.id, id, change));
  },
});
