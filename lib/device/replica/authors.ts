/** Who is writing at this browser, and which replica is theirs. */
import { computed } from "@preact/signals";
import { IDENTITY_KEY } from "../platform/appearance.ts";
import { BrowserValue } from "../platform/browser_value.ts";
import { Replica } from "./replica.ts";

export interface Author {
  id: string;
  email: string;
}

interface Identity {
  /** The author of any new work. Null for a guest. */
  author: Author | null;
  /** The author's login ended, though they did not sign out here. */
  hasLapsed: boolean;
  /**
   * Changes at each sign-in and sign-out, so that a reply from before one can
   * be recognised and ignored.
   */
  turn: string;
  /**
   * Authors who are no longer signed in here, and whose replicas may hold the
   * only copy of some work.
   */
  held: Author[];
  /** By an account's id: the earlier account at its address whose replica it took over. */
  successors: Record<string, string>;
}

export const identity = new BrowserValue<Identity>(IDENTITY_KEY, {
  author: null,
  hasLapsed: false,
  turn: "",
  held: [],
  successors: {},
});

const replicas = new Map<string | undefined, Replica>();

export function replicaOf(author: Pick<Author, "id"> | null): Replica {
  const id = author?.id;
  if (!replicas.has(id)) {
    const name = id ? identity.value.successors[id] ?? id : "guest";
    replicas.set(id, new Replica(`firewriter-replica-${name}`, id));
  }
  return replicas.get(id)!;
}

/** Where new runs, weapons and choices go. */
export const writersReplica = computed(() => replicaOf(identity.value.author));

/** What pages show. A lapsed author's records stay hidden until they sign in. */
export const readersReplica = computed(() =>
  identity.value.hasLapsed ? replicaOf(null) : writersReplica.value
);

export function noteHeld({ id, email }: Author, isHeld: boolean): void {
  const others = identity.load().held.filter((one) => one.id !== id);
  identity.update({ held: isHeld ? [...others, { id, email }] : others });
}
