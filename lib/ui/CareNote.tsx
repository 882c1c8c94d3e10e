import type { JSX } from "preact";

/** Shown with a text that calls for care. `url` is the site's `CARE_URL`. */
export function CareNote({ url = urlOfPage() }: { url?: string }): JSX.Element {
  return (
    <div class="care-note" data-care>
      <p>
        Some of this sounds very hard to carry. If you are thinking of ending
        your life or of hurting yourself, please tell someone today: a person
        you trust, or someone whose work it is to listen.
      </p>
      <p>
        You can find someone to talk to at{" "}
        <a href={url} target="_blank" rel="noreferrer">
          {new URL(url).host.replace(/^www\./, "")}
        </a>. If you are in danger right now, call your local emergency number.
      </p>
    </div>
  );
}

/** Every page carries the address, so that showing the note asks for nothing. */
function urlOfPage(): string {
  return document.querySelector<HTMLMetaElement>("meta[name=care-url]")!
    .content;
}
