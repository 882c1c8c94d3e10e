/** How encryption stands in this browser. */
import { computed } from "@preact/signals";
import { keysOf } from "@/lib/encryption/shapes.ts";
import { account } from "../state.ts";
import { hasKey, trusted } from "./stores.ts";

/** The server names another key than this browser trusts, or none. */
export const keyChange = computed<"replaced" | "removed" | undefined>(() => {
  const { id = "", encryption } = account.value ?? {};
  const known = trusted.value.byAuthor[id];
  if (!known || known === encryption?.recipient) return undefined;
  return encryption?.recipient ? "replaced" : "removed";
});

/** The account's records need a key that this browser does not hold. */
export const isLocked = computed(() => {
  const { encryption } = account.value ?? {};
  if (!encryption?.recipient && !encryption?.is_converting) return false;
  return !hasKey(keysOf(encryption)[0].recipient);
});

/** The account has had a key that this browser does not hold. */
export const lacksEarlierKey = computed(() =>
  (account.value?.encryption?.earlier_keys ?? [])
    .some(({ recipient }) => !hasKey(recipient))
);

/** Encryption is off, but records may still have this key, and no new one would open them. */
export const keyInUse = computed(() => {
  const { id = "", encryption } = account.value ?? {};
  if (!encryption || encryption.recipient) return undefined;
  const { earlier_keys, is_converting } = encryption;
  const known = trusted.value.byAuthor[id];
  if (known) return earlier_keys.find(({ recipient }) => recipient === known);
  return is_converting ? earlier_keys[0] : undefined;
});

/** The server must not be told what the writer looks for, or could not find it. */
export const searchesHere = computed(() => {
  const { id = "", encryption } = account.value ?? {};
  return Boolean(
    trusted.value.byAuthor[id] || encryption?.recipient ||
      encryption?.is_converting || encryption?.skipped,
  );
});
