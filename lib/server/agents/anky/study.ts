/** The costly part of sealing. Pure, so that another thread can do it. */
import {
  type Earlier,
  privateMarkdown,
  reflect,
  type Reflected,
  reflectionMarkdown,
  returningPhrases,
} from "@/lib/reflection/mod.ts";
import type { Anky } from "@/lib/server/agents/run/run.ts";

export interface Material {
  record: Reflected;
  prompt: string | null;
  lastObservation: string | null;
  earlier: Earlier[];
  /** The key phrases of each earlier run. */
  phrases: string[][];
}

export type Study = Omit<Anky, "awaits">;

export function study({ record, phrases, ...options }: Material): Study {
  const reflection = reflect(record, { ...options, isPublic: true });
  const { care, title, trace, repeats } = reflection;
  const canReturn = !care && phrases.length > 0;
  return {
    title,
    markdown: reflectionMarkdown(reflection),
    privateMarkdown: privateMarkdown(reflection) || undefined,
    returning: canReturn ? returningPhrases(record.text, phrases) : [],
    repeats: repeats
      ? { anky_id: repeats.id, share: repeats.share }
      : undefined,
    trace,
  };
}
