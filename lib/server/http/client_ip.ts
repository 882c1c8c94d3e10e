import { isIP } from "node:net";
import type { ConnectionInfo } from "@/lib/host/define.ts";

/**
 * Whom to count a request against. Behind a trusted proxy that is the last
 * address in X-Forwarded-For: the proxy added it, and a client can forge the rest.
 */
export function clientIp(
  req: Request,
  info: ConnectionInfo | undefined,
  trustProxy: boolean,
): string {
  const forwarded = trustProxy
    ? req.headers.get("X-Forwarded-For")?.split(",").at(-1)?.trim()
    : undefined;
  if (forwarded && isIP(forwarded)) return networkOf(forwarded);
  return info ? networkOf(info.remoteAddr.hostname) : "unknown";
}

/** One IPv6 subscriber has a whole /64, so it counts as one address. */
function networkOf(ip: string): string {
  const ipv4 = /(?:^|:)(\d+\.\d+\.\d+\.\d+)$/.exec(ip);
  if (ipv4) return ipv4[1];
  const [head, tail = []] = ip.split("::").map((half) =>
    half.split(":").filter(Boolean)
  );
  const zeros = Array(8 - head.length - tail.length).fill("0");
  const groups = [...head, ...zeros, ...tail].slice(0, 4);
  return `${groups.map((g) => parseInt(g, 16).toString(16)).join(":")}::/64`;
}
