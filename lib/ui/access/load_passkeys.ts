export function loadPasskeys(): Promise<
  typeof import("@/lib/device/identity/passkeys.ts")
> {
  return import("@/lib/device/identity/passkeys.ts");
}
