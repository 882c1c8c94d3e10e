/** A mail with a link that signs its reader in. */
export interface SignInMail {
  to: string;
  url: string;
  /** For the browser that asked. An invitation has none, since no browser did. */
  code?: string;
  validMinutes: number;
}

/** Delivers the mail, or throws an error that names the cause. */
export type Mailer = (mail: SignInMail) => Promise<void>;

/** A writer is waiting for the answer, so sending may not take long. */
export const SEND_DEADLINE_MS = 8000;

/** The link is APP_URL and hex digits, so nothing here needs escaping. */
export function compose(
  { to, url, code, validMinutes }: SignInMail,
): { to: string; subject: string; text: string; html: string } {
  const subject = code
    ? "Sign in to Firewriter"
    : "You are invited to write on Firewriter";
  const orCode = "Or type this code into the browser where you asked:";
  const smallPrint = code
    ? `Either works once, for ${validMinutes} minutes. If you did not ask to sign in, ignore this mail, and give the code to no one.`
    : `The link works once, for ${
      validMinutes / 60 / 24
    } days. It signs you in, so give it to no one.`;
  const codeHtml = code
    ? `<p>${orCode}</p>
<p style="font-size: 32px; letter-spacing: 0.15em">${code}</p>`
    : "";
  return {
    to,
    subject,
    text: [`${subject}:`, url, ...code ? [`${orCode} ${code}`] : [], smallPrint]
      .join("\n\n"),
    html: `<div style="font: 18px/1.6 Georgia, serif; max-width: 30em">
<p><a href="${url}" style="color: #b5380f">${subject}</a></p>
${codeHtml}
<p style="font-size: 14px; color: #6b635a">${smallPrint}</p>
</div>`,
  };
}
