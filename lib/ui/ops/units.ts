import { plural } from "../format.ts";

const BYTE_UNITS = ["B", "KB", "MB", "GB", "TB"];
const TIME_UNITS = [["day", 86_400], ["hour", 3600], ["minute", 60]] as const;

/** `812 B`, `4.2 MB`. A KB is 1,024 bytes, as in the settings. */
export function formatBytes(bytes: number): string {
  const power = Math.floor(Math.log2(Math.max(1, bytes)) / 10);
  const amount = bytes / 1024 ** power;
  return `${amount.toFixed(power && amount < 100 ? 1 : 0)} ${
    BYTE_UNITS[power]
  }`;
}

/** `just now`, `3 hours ago`. */
export function formatAge(at: number, now: number): string {
  const age = (now - at) / 1000;
  const [unit, seconds] = TIME_UNITS.find(([, size]) => age >= size) ?? [];
  return unit ? `${plural(Math.floor(age / seconds!), unit)} ago` : "just now";
}
