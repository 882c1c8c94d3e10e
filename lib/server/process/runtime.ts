/** Which runtime this is, and the one thing that each does in its own way. */
import process from "node:process";
import type { RequestHandler } from "@/lib/host/app.ts";

export const RUNTIME = process.versions.deno ? "deno" : "node";

export interface Listener {
  port: number;
  /** Takes no more connections, and resolves once the last answer is sent. */
  close(): Promise<void>;
}

export type Listen = (
  address: { hostname: string; port: number },
  handle: RequestHandler,
) => Promise<Listener>;
