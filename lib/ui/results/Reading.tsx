import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { askModel } from "@/lib/device/records/records.ts";
import type { AnnotatedRecord, ModelReflection } from "@/lib/record/record.ts";
import { reflect } from "@/lib/reflection/mod.ts";
import type { Markdown } from "../Markdown.tsx";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";

interface ReadingProps {
  record: AnnotatedRecord;
  /** The record is in an account on a site that has a model. */
  canAskModel: boolean;
}

/** The computed reflection, and a model's if the writer asks for one. */
export function Reading({ record, canAskModel }: ReadingProps): JSX.Element {
  const { title, paragraphs, question, note } = useMemo(() => reflect(record), [
    record.id,
  ]);
  const [fromModel, setFromModel] = useState(record.reflection);
  const asking = useAction();

  return (
    <section class="reading">
      <p class="eyebrow">Reflection</p>
      <h2 dir="auto">{title}</h2>
      {paragraphs.map((paragraph) => <p key={paragraph}>{paragraph}</p>)}
      <p class="question">{question}</p>
      <p class="muted small">{note}</p>
      {fromModel && <ModelReading reflection={fromModel} />}
      {!fromModel && canAskModel && (
        <p class="actions">
          <button
            type="button"
            aria-disabled={asking.isBusy}
            onClick={() =>
              asking.run(() => askModel(record.id).then(setFromModel))}
          >
            {asking.isBusy ? "The model is reading…" : "Ask the model"}
          </button>
          <span class="muted small">
            This sends the text of this run to the site’s model.
          </span>
        </p>
      )}
      <ActionProblem action={asking} />
    </section>
  );
}

function ModelReading(
  { reflection }: { reflection: ModelReflection },
): JSX.Element {
  // The renderer is large, and few records need it.
  const [loaded, setLoaded] = useState<{ Markdown: typeof Markdown }>();
  useEffect(() => {
    import("../Markdown.tsx").then(setLoaded, () => {});
  }, []);
  return (
    <div class="model-reading" dir="auto">
      <h2>{reflection.title}</h2>
      {loaded
        ? <loaded.Markdown text={reflection.markdown} />
        : <p class="prose">{reflection.markdown}</p>}
      <p class="muted small">Written by a model ({reflection.model}).</p>
    </div>
  );
}
