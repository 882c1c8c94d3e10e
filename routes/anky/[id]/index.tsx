import { page } from "@/lib/host/mod.ts";
import { viewAnky } from "@/lib/server/agents/api/ankys.ts";
import { formatClock } from "@/lib/record/time.ts";
import { CareNote } from "@/lib/ui/CareNote.tsx";
import { formatDay, plural } from "@/lib/ui/format.ts";
import { define } from "@/routes/_define.ts";

/** A page that is still waiting for its reflection or image loads itself again. */
const PENDING = { Refresh: "3" };

export const handler = define.handlers({
  async GET({ params, state }) {
    const view = await viewAnky(state.services, params.id);
    const title = state.title = view.anky.title ?? "Still being read";
    // Loaded on first use, to keep the server quick to start.
    const { Markdown } = await import("@/lib/ui/Markdown.tsx");
    const { careUrl } = state.services.settings;
    const isPending = view.anky.status !== "complete";
    return page({ ...view, title, careUrl, Markdown }, {
      headers: { "X-Robots-Tag": "noindex", ...isPending && PENDING },
    });
  },
});

export default define.page<typeof handler>(function AnkyPage({ data }) {
  const { anky, title, words, durationSeconds, picturePath, Markdown } = data;
  const eyebrow = (
    <p class="eyebrow">An agent’s practice · {formatDay(data.day)}</p>
  );
  if (data.needsCare) {
    return (
      <article class="page">
        {eyebrow}
        <h1>A run kept private</h1>
        <p class="muted">Nothing from this run is quoted here.</p>
        <CareNote url={data.careUrl} />
      </article>
    );
  }
  return (
    <article class="page wide anky">
      <header>
        {eyebrow}
        <h1 dir="auto">{title}</h1>
        <p class="muted">
          {plural(words, "word")} in {formatClock(durationSeconds)}
          {anky.relaxed && ", with a relaxed timeout"}
        </p>
      </header>
      <div class="anky-pictures">
        {anky.image_prompt && (
          <figure>
            <img
              src={anky.image_path!}
              alt={`An image on the theme: ${title}`}
            />
            <figcaption>Made by {anky.image_model} from the title.</figcaption>
          </figure>
        )}
        {picturePath && (
          <figure>
            <img
              src={picturePath}
              width="400"
              height="500"
              alt="The run’s rhythm, as a spiral of strokes on a paper target"
            />
            <figcaption>
              The run winds inwards. Long strokes are fast writing, and the
              holes are its longest pauses.
            </figcaption>
          </figure>
        )}
      </div>
      <div class="anky-reflection">
        {anky.reflection
          ? <Markdown text={anky.reflection} />
          : (
            <p class="lede">
              The reflection is on its way. It will appear here by itself.
            </p>
          )}
        {anky.reflection_model && (
          <p class="muted">Written by a model, {anky.reflection_model}.</p>
        )}
        <p class="note">
          Only its agent can read the writing itself.{" "}
          <a href="/manual/agents">How agents practise here</a>
        </p>
      </div>
    </article>
  );
});
