import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { ImportResult, Watch } from "@/lib/device/transfer/import.ts";
import type { DateOrder, ImportReading } from "@/lib/transfer/import.ts";
import { ActionProblem } from "../ActionProblem.tsx";
import { useAction } from "../use_action.ts";
import { useFocusOn } from "./use_focus_on.ts";
import { FilePicker } from "./FilePicker.tsx";
import { DateQuestion, ImportOutcome, ImportPreview } from "./ImportViews.tsx";

interface ImportProps {
  /** The account's address. A guest's import stays on the device. */
  destination?: string;
  read(
    files: File[],
    options: Watch & { dateOrder?: DateOrder },
  ): Promise<ImportReading>;
  store(reading: ImportReading, watch: Watch): Promise<ImportResult>;
}

type Step =
  | { name: "choose" }
  | { name: "working"; label: string }
  | { name: "ask" | "preview"; files: File[]; reading: ImportReading }
  | { name: "done"; result: ImportResult };

export function Import({ destination, read, store }: ImportProps): JSX.Element {
  const [step, setStep] = useState<Step>({ name: "choose" });
  const [percent, setPercent] = useState(0);
  const panel = useFocusOn<HTMLDivElement>(step);
  const stopper = useRef<AbortController>();
  const action = useAction();
  const reset = () => setStep({ name: "choose" });
  useEffect(() => () => stopper.current?.abort(), []);

  function work(label: string, next: (watch: Watch) => Promise<Step>): void {
    action.run(async () => {
      const { signal } = stopper.current = new AbortController();
      const onProgress = (share: number) => setPercent(Math.floor(share * 100));
      onProgress(0);
      setStep({ name: "working", label });
      try {
        setStep(await next({ signal, onProgress }));
      } catch (error) {
        reset();
        if (!signal.aborted) throw error;
      }
    });
  }

  const readFiles = (files: File[], dateOrder?: DateOrder) =>
    work("Reading", async (watch) => {
      const reading = await read(files, { ...watch, dateOrder });
      const name = reading.ambiguous.length > 0 ? "ask" : "preview";
      return { name, files, reading };
    });

  const storeAll = (reading: ImportReading) =>
    work("Importing", async (watch) => {
      const result = await store(reading, watch);
      const problems = [...reading.problems, ...result.problems];
      return { name: "done", result: { ...result, problems } };
    });

  return (
    <>
      <p>
        Bring your writing from Firewriter, 750words, Day One or Freewrite, or
        any Markdown or text files, loose or zipped. You will see what was found
        before anything is kept.
      </p>
      <div
        ref={panel}
        class="import"
        role="group"
        aria-label="Import steps"
        tabIndex={-1}
      >
        {step.name === "working" && (
          <div class="actions">
            <label for="progress">{step.label}…</label>
            <progress id="progress" max={100} value={percent} />
            <button
              type="button"
              class="quiet"
              onClick={() => stopper.current?.abort()}
            >
              Stop
            </button>
          </div>
        )}
        {step.name === "ask" && (
          <DateQuestion
            dates={step.reading.ambiguous}
            onAnswer={(order) => readFiles(step.files, order)}
            onCancel={reset}
          />
        )}
        {step.name === "preview" && (
          <ImportPreview
            reading={step.reading}
            destination={destination}
            onImport={() => storeAll(step.reading)}
            onCancel={reset}
          />
        )}
        {step.name === "done" && <ImportOutcome result={step.result} />}
        {(step.name === "choose" || step.name === "done") && (
          <FilePicker onFiles={readFiles} />
        )}
      </div>
      <div role="status" class="visually-hidden">
        {ANNOUNCEMENTS[step.name]}
      </div>
      <ActionProblem action={action} />
    </>
  );
}

const ANNOUNCEMENTS: Record<Step["name"], string> = {
  choose: "",
  working: "Working.",
  ask: "There is a question about dates.",
  preview: "The preview is ready.",
  done: "The import has ended.",
};
