/** All of age that a browser uses. It is large, so import it with `loadAge`. */
export * from "@/lib/encryption/files.ts";
export * from "@/lib/encryption/keys.ts";
export * from "./search_copy.ts";

// Pages on plain HTTP have no `crypto.subtle`. The age library then needs to be
// told that X25519 is not supported, upon which it uses its own JavaScript.
if (!crypto.subtle) {
  const importKey = () =>
    Promise.reject(new DOMException("No WebCrypto.", "NotSupportedError"));
  Object.defineProperty(crypto, "subtle", { value: { importKey } });
}
