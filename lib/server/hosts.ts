/** How far away a host is, judged by its name or address alone. DNS is never asked. */
import ipaddr from "ipaddr.js";

const PRIVATE_RANGES = [
  "loopback",
  "private",
  "linkLocal",
  "uniqueLocal",
  "carrierGradeNat",
];
/** A container's name, which has no dot, or an ending that public DNS never gives out. */
const PRIVATE_NAME = /^[^.]+$|\.(localhost|local|internal|lan|home\.arpa)$/i;

/** A URL's `hostname` has brackets around an IPv6 address, and a socket takes it without. */
export function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, "$1");
}

function rangeOf(host: string): string | undefined {
  const address = withoutBrackets(host);
  return ipaddr.isValid(address) ? ipaddr.process(address).range() : undefined;
}

export function isLoopback(host: string): boolean {
  return /(^|\.)localhost$/i.test(host) || rangeOf(host) === "loopback";
}

/** Whether the host is this machine, or is on a private network. */
export function isPrivateHost(host: string): boolean {
  const range = rangeOf(host);
  return range ? PRIVATE_RANGES.includes(range) : PRIVATE_NAME.test(host);
}
