import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { api } from "@/lib/device/platform/api.ts";
import type { Space, SpaceUser, SpaceUsers } from "@/lib/ops/space.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { ask } from "../ask.tsx";
import { plural } from "../format.ts";
import { useAction } from "../use_action.ts";
import { Problem } from "./Parts.tsx";
import { formatBytes } from "./units.ts";
import { useReply } from "./use_reply.ts";

const DAMAGED = "A damaged account";

interface UsersProps {
  title: string;
  summary: string;
  users: SpaceUsers;
  onErase(user: SpaceUser): void;
}

function Users({ title, summary, users, onErase }: UsersProps): JSX.Element {
  return (
    <section>
      <h2 class="eyebrow">{title}</h2>
      <p>{summary}</p>
      {users.count > 0 && users.largest.length === 0 && (
        <p class="muted">None matches.</p>
      )}
      <ol class="ops-feed ops-users">
        {users.largest.map((user) => (
          <li
            key={user.id}
            style={{ "--share": `${100 * user.bytes / (users.bytes || 1)}%` }}
          >
            <bdi title={user.id}>{user.name ?? DAMAGED}</bdi>
            <span class="muted">{formatBytes(user.bytes)}</span>
            <button
              type="button"
              class="quiet"
              aria-label={`Erase ${user.name ?? DAMAGED}`}
              onClick={() => onErase(user)}
            >
              Erase
            </button>
          </li>
        ))}
      </ol>
    </section>
  );
}

export function SpaceView(): JSX.Element {
  const [find, setFind] = useState("");
  const field = useRef<HTMLInputElement>(null);
  const { reply: space, problem, reload } = useReply<Space>(
    `/api/ops/space?${new URLSearchParams({ find })}`,
  );
  const action = useAction();

  async function erase({ id, name, bytes }: SpaceUser): Promise<void> {
    const isSure = await ask({
      title: `Erase ${name ?? "this account"}?`,
      text: `This erases the account and all that it wrote, ${
        formatBytes(bytes)
      }. Restoring a backup on this site will not bring it back.`,
      cancel: "Keep it",
      choices: [[true, "Erase for good", "danger"]],
    });
    if (!isSure) return;
    await action.run(async () => {
      await api("DELETE", `/api/ops/authors/${encodeURIComponent(id)}`);
      // The button that has the focus is about to go.
      field.current?.focus({ preventScroll: true });
      reload();
    }, id);
  }

  function search(event: Event): void {
    event.preventDefault();
    setFind(field.current!.value);
  }

  return (
    <>
      <form class="ops-find" role="search" onSubmit={search}>
        <input
          ref={field}
          type="search"
          aria-label="Address, name or id"
          placeholder="Address, name or id"
          maxLength={320}
        />
        <button type="submit">Find</button>
      </form>
      <Problem text={problem} />
      <ActionProblem action={action} />
      {space && (
        <div class="ops-panels">
          <Users
            title="Writers"
            summary={`${formatBytes(space.writers.bytes)} for ${
              plural(space.writers.count, "writer")
            }`}
            users={space.writers}
            onErase={erase}
          />
          <Users
            title="Agents"
            summary={`${formatBytes(space.agents.bytes)} for ${
              plural(space.agents.count, "agent")
            }, who may use ${formatBytes(space.agents.allowed_bytes)} in all`}
            users={space.agents}
            onErase={erase}
          />
        </div>
      )}
    </>
  );
}
