/** The costly part of sealing. Pure, so that another thread can do it. */
import {
  type Earlier,
  privateMarkdown,
  reflect,
  type Reflected,
  reflectionMarkdown,
} from "@/lib/reflection/mod.ts";
import type { Anky } from "@/lib/server/agents/run/run.ts";

export interface Material {
  record: Reflected;
  prompt: string | null;
  lastObservation: string | null;
  earlier: Earlier[];
}

export type Study = Omit<Anky, "awaits">;

export function study({ record, ...options }: Material): Study {
  const reflection = reflect(record, { ...options, isPublic: true });
  const { title, trace, repeats, returning } = reflection;

  return {
    title,
    markdown: reflectionMarkdown(reflection),
    privateMarkdown: privateMarkdown(reflection) || undefined,
    returning,
    repeats: repeats
      ? { anky_id: repeats.id, share: repeats.share }
      : undefined,
    trace,
  };
}
