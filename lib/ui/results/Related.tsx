import type { JSX } from "preact";
import { relatedRecords } from "@/lib/device/meaning/search.ts";
import { languageOf } from "@/lib/record/language.ts";
import { formatDay } from "../format.ts";
import { recordLink } from "../links.ts";
import { useQuery } from "../use_query.ts";

/** The records that are closest to this one in meaning, each with its closest line. */
export function Related({ id }: { id: string }): JSX.Element | null {
  const { value: items = [] } = useQuery(() => relatedRecords(id), [id]);
  if (items.length === 0) return null;
  return (
    <section class="related" aria-label="Related records">
      <p class="eyebrow">Related records</p>
      {items.map(({ id, day, opening }) => (
        <p key={id}>
          <a href={recordLink(id)}>{formatDay(day)}</a>
          <br />
          <bdi lang={languageOf(opening!)}>“{opening}”</bdi>
        </p>
      ))}
    </section>
  );
}
