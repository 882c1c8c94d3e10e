import type { JSX } from "preact";
import type { ManualPage as Page } from "@/lib/server/manual/pages.ts";

function Contents({ page }: { page: Page }): JSX.Element {
  return (
    <nav class="manual-contents" aria-label="Manual">
      <p class="eyebrow">
        <a href={page.part.url}>{page.part.title}</a>
      </p>
      <ul>
        {page.part.pages.map(({ title, url }) => (
          <li key={url}>
            <a
              href={url}
              aria-current={url === page.url ? "page" : undefined}
            >
              {title}
            </a>
          </li>
        ))}
      </ul>
    </nav>
  );
}

function Sections({ page }: { page: Page }): JSX.Element {
  return (
    <nav class="manual-sections" aria-label="On this page">
      <p class="eyebrow">On this page</p>
      <ul>
        {page.sections.map(({ id, title }) => (
          <li key={id}>
            <a href={`#${id}`}>{title}</a>
          </li>
        ))}
      </ul>
    </nav>
  );
}

export function ManualPage({ page }: { page: Page }): JSX.Element {
  // On a phone the list of sections stands between the title and the text.
  const [title, ...text] = page.html.split(/(?<=<\/h1>)/);
  const isIndex = page.url === page.part.url;
  return (
    <div class={isIndex ? "manual manual-index" : "manual"}>
      <Html class="manual-title" html={text.length ? title : ""} />
      {!isIndex && page.sections.length > 1 && <Sections page={page} />}
      <Html class="manual-text" html={text.length ? text.join("") : title} />
      {!isIndex && <Contents page={page} />}
    </div>
  );
}

function Html(props: { class: string; html: string }): JSX.Element {
  const html = { __html: props.html };
  // deno-lint-ignore react-no-danger -- our own pages, with raw HTML off.
  return <div class={props.class} dangerouslySetInnerHTML={html} />;
}
