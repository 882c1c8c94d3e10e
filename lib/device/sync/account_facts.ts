import type { EncryptionState } from "@/lib/encryption/shapes.ts";
import type { Me } from "@/lib/record/changes.ts";
import { withServersKeys } from "../keys/keyring.ts";
import type { State } from "../replica/schema.ts";

/** Takes in what the server says of the account itself. */
export function noteAccount(state: State, me: Me<EncryptionState>): void {
  state.account = {
    isOwner: me.user.is_owner,
    hasModel: me.reflection_model,
    storage: me.storage,
  };
  state.keyring = withServersKeys(state.keyring, me.encryption);
}
