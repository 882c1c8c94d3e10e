/** The routes for rooms. */
import { okReply } from "../accounts/schemas.ts";
import * as rooms from "../rooms/schemas.ts";
import type { Operation } from "./operations.ts";

const GONE = { 404: "The room was closed, has expired or never was." };
const LIMITED = { 429: "A limit is met. See Retry-After." };

export const ROOM_OPERATIONS: Record<string, Operation> = {
  makeRoom: {
    route: "POST /api/rooms",
    summary: "Make a room",
    body: rooms.roundRequest,
    reply: rooms.newRoomReply,
    statuses: { 401: "On a closed site, only its writers may.", ...LIMITED },
  },
  getRoom: {
    route: "GET /api/rooms/{id}",
    summary: "See a room's round and seats",
    reply: rooms.roomReply,
    statuses: GONE,
  },
  watchRoom: {
    route: "GET /api/rooms/{id}/events",
    summary: "Get the room at every change, as server-sent events",
    query: rooms.eventsQuery,
    reply: "text/event-stream",
    statuses: { ...GONE, ...LIMITED },
  },
  takeSeat: {
    route: "POST /api/rooms/{id}/seats",
    summary: "Take a seat",
    body: rooms.seatRequest,
    reply: rooms.newSeatReply,
    statuses: { ...GONE, 409: "The room is full.", ...LIMITED },
  },
  reportCounts: {
    route: "PUT /api/rooms/{id}/seat",
    summary: "Report this round's counts, with the seat's key",
    auth: "required",
    body: rooms.reportRequest,
    reply: okReply,
    statuses: { ...GONE, 409: "The room is at another round." },
  },
  removeSeat: {
    route: "DELETE /api/rooms/{id}/seats/{seat}",
    summary: "Remove a seat, with its key or the host's",
    auth: "required",
    reply: okReply,
    statuses: GONE,
  },
  setRound: {
    route: "POST /api/rooms/{id}/rounds",
    summary: "Set the next round, with the host's key",
    auth: "required",
    body: rooms.roundRequest,
    reply: rooms.roomReply,
    statuses: GONE,
  },
  closeRoom: {
    route: "DELETE /api/rooms/{id}",
    summary: "Close a room, with the host's key",
    auth: "required",
    reply: okReply,
    statuses: GONE,
  },
};
