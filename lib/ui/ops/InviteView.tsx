import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { api } from "@/lib/device/platform/api.ts";
import type { Invitation, NewInvitation } from "@/lib/record/access.ts";
import { QrCode } from "../access/QrCode.tsx";
import { Secret } from "../access/Secret.tsx";
import { useList } from "../access/use_list.ts";
import { formatDate, WayIn } from "../access/WayIn.tsx";
import { ActionProblem } from "../ActionProblem.tsx";
import { Problem } from "./Parts.tsx";

const PATH = "/api/ops/invitations";

export function InviteView({ sendsMail }: { sendsMail: boolean }): JSX.Element {
  const { value, problem, action, anchor, change } = useList(() =>
    api<{ invitations: Invitation[] }>("GET", PATH)
  );
  const made = useSignal<NewInvitation & { email: string; by_mail: boolean }>();

  function submit(event: JSX.TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    const fields = new FormData(form, event.submitter);
    const body = {
      email: String(fields.get("email")),
      by_mail: fields.has("by_mail"),
    };
    change(async () => {
      made.value = {
        ...body,
        ...await api<NewInvitation>("POST", PATH, { body }),
      };
      form.reset();
    });
  }

  async function withdraw(id: string): Promise<void> {
    await api("DELETE", `${PATH}/${id}`);
    made.value = undefined;
  }

  const link = made.value;
  return (
    <section class="ops-invite">
      <p>
        A link signs its holder in with the address that you name: a newcomer,
        or a writer who is locked out. It works once, for a week.
      </p>
      <form class="actions" onSubmit={submit}>
        <input
          name="email"
          type="email"
          aria-label="Their email address"
          placeholder="Their email address"
          autocomplete="off"
          required
        />
        <button ref={anchor} type="submit">Make a link</button>
        {sendsMail && <button type="submit" name="by_mail">Mail it</button>}
      </form>
      <Problem text={problem} />
      <ActionProblem action={action} />
      <div role="status">
        {link?.is_mailed && <p class="note">It is mailed to {link.email}.</p>}
        {link && !link.is_mailed && (
          <>
            <p class="note">
              {link.by_mail && "The mail failed; Live says why. "}
              Give this link to{" "}
              {link.email}, and to no one else. It is shown only this once.
            </p>
            <Secret text={link.url} />
            <QrCode text={link.url} />
          </>
        )}
      </div>
      <ul class="ways-in">
        {value?.invitations.map(({ id, email, expires_at }) => (
          <WayIn
            key={id}
            name={email}
            facts={[`until ${formatDate(expires_at)}`]}
            removal={["Withdraw", () => change(() => withdraw(id), id)]}
          />
        ))}
      </ul>
    </section>
  );
}
