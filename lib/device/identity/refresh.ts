import { type ApiError, isLoginGone, messageOf } from "../platform/api.ts";
import { isOutOfRoom } from "../platform/database.ts";
import { identity, replicaOf } from "../replica/authors.ts";
import { sealOrphans } from "../replica/commands/runs.ts";
import { syncProblem, unsettledBy } from "../sync/status.ts";
import { checkLogin } from "./login.ts";

/**
 * Brings this browser up to date with the server, for whoever is signed in. It
 * never fails: `syncProblem` says what went wrong. A poll, which only looks for
 * news, leaves the page settled.
 */
export function refresh({ isPoll = false } = {}): Promise<void> {
  const work = () =>
    catchUp(isPoll).then(
      () => void (syncProblem.value = undefined),
      (error) => {
        syncProblem.value = {
          message: messageOf(error),
          isFull: isOutOfRoom(error),
          retryAfterSeconds: error?.retryAfterSeconds,
        };
      },
    );
  return isPoll ? work() : unsettledBy(work);
}

async function catchUp(isPoll: boolean): Promise<void> {
  const replica = replicaOf(identity.load().author);
  await sealOrphans(replica).catch(() => {}); // They wait for the next try.
  if (!signedIn() || !replica.state.value.account) await checkLogin();
  try {
    await syncAuthor(isPoll);
  } catch (error) {
    if (!isLoginGone(error as ApiError)) throw error;
    await checkLogin();
    await syncAuthor(isPoll);
  }
}

function signedIn(): { id: string } | null {
  const { author, hasLapsed } = identity.load();
  return hasLapsed ? null : author;
}

async function syncAuthor(isPoll: boolean): Promise<void> {
  const author = signedIn();
  if (!author) return;
  // Sync is imported late, so that a guest's writing page does not load it.
  const { syncReplica } = await import("../sync/round.ts");
  await syncReplica(replicaOf(author), isPoll);
}
