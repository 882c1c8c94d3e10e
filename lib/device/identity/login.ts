/** Follows the server's word on who is signed in at this browser. */
import type { EncryptionState } from "@/lib/encryption/shapes.ts";
import type { Me } from "@/lib/record/changes.ts";
import { api } from "../platform/api.ts";
import { randomId } from "@/lib/record/random_id.ts";
import { type Author, identity, replicaOf } from "../replica/authors.ts";
import { noteAccount } from "../sync/account_facts.ts";

type MeReply = Me<EncryptionState> | { user: null };

/**
 * A page cannot remove the login's own cookie, and may have no network. So it
 * signs out by changing this one, and the first request that carries it ends the
 * login. No answer has to arrive, so a late one cannot harm the next writer.
 */
const STAYING_COOKIE = "firewriter_staying";
const LEAVING = { here: "leave_here", everywhere: "leave_everywhere" };
const COOKIE_SECONDS = 30 * 86_400;

export function markLoginEnded(where: keyof typeof LEAVING): void {
  document.cookie = `${STAYING_COOKIE}=${LEAVING[where]}` +
    `; Path=/; SameSite=Lax; Max-Age=${COOKIE_SECONDS}`;
}

export function isLoginEnded(): boolean {
  return document.cookie.includes(`${STAYING_COOKIE}=leave_`);
}

export function setAuthor(author: Author | null, hasLapsed = false): void {
  identity.update({ author, hasLapsed, turn: randomId() });
}

/** Asks who is signed in, and opens or closes replicas to match. */
export async function checkLogin(): Promise<void> {
  const { turn } = identity.load();
  const reply = await api<MeReply>("GET", "/api/me");
  const { author, hasLapsed, held, turn: turnNow } = identity.load();
  // A sign-in or a sign-out overtook the answer, which must not undo it.
  if (turnNow !== turn || (reply.user && isLoginEnded())) return checkLogin();

  const leaver = !hasLapsed && author?.id !== reply.user?.id ? author : null;
  if (leaver) {
    identity.update({
      held: [...held.filter(({ id }) => id !== leaver.id), leaver],
    });
  }
  if (reply.user) await open(reply);
  // A tab that died halfway through signing out left the cookie as its note.
  else if (leaver) setAuthor(isLoginEnded() ? null : leaver, !isLoginEnded());
  await closeHeld();
}

async function open(me: Me<EncryptionState>): Promise<void> {
  const { id, email } = me.user;
  const { author, hasLapsed, held, successors } = identity.load();
  // An address has a new account if the server lost the old one. Its records
  // are still the same writer's, and go back as they do after any restore.
  const earlier = !held.some((one) => one.id === id) && author?.id !== id &&
    held.find((one) => one.email === email);
  identity.update({
    held: held.filter((one) => one.id !== id && one !== earlier),
    successors: earlier
      ? { ...successors, [id]: successors[earlier.id] ?? earlier.id }
      : successors,
  });
  if (author?.id !== id || hasLapsed) setAuthor({ id, email });
  const replica = replicaOf({ id });
  await replica.write(({ state }) => {
    // From then on the feed brings these facts, in their right order.
    if (!state.account && identity.load().author?.id === id) {
      noteAccount(state, me);
    }
  }).catch((error) => void (replica.failure.value = error));
}

/** Locks the replicas of authors whose login has ended, and clears what can go. */
async function closeHeld(): Promise<void> {
  for (const author of identity.load().held) {
    const { closeAfterLapse } = await import("./leaving.ts");
    await closeAfterLapse(author);
  }
}
