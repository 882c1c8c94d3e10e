import ipaddr from "ipaddr.js";
import type { ConnectionInfo } from "@/lib/host/define.ts";
import { isPrivateHost } from "../hosts.ts";

/**
 * The address that rate limits count a request against. Behind a trusted proxy
 * it is the last one in X-Forwarded-For, which the proxy added. A client can
 * forge the others.
 */
export function clientIp(
  req: Request,
  info: ConnectionInfo | undefined,
  trustProxy: boolean,
): string {
  const forwarded = trustProxy
    ? req.headers.get("X-Forwarded-For")?.split(",").at(-1)?.trim()
    : undefined;
  const ip = forwarded && ipaddr.isValid(forwarded)
    ? forwarded
    : info?.remoteAddr.hostname;
  if (!ip) return "unknown";
  if (!ip.includes(":")) return ip;
  const address = ipaddr.process(ip);
  // One IPv6 subscriber has a whole /64, so it counts as one address.
  return address instanceof ipaddr.IPv6
    ? `${ipaddr.IPv6.networkAddressFromCIDR(`${ip}/64`)}/64`
    : address.toString();
}

/** Whether a nearby machine passed this request on for someone else. */
export function cameThroughProxy(req: Request, info?: ConnectionInfo): boolean {
  return req.headers.has("X-Forwarded-For") && info !== undefined &&
    isPrivateHost(info.remoteAddr.hostname);
}
