/** Makes records of what the formats found: dated, named, and each once. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { entryId, toRecord } from "./entry_record.ts";
import type { Entry, Finding } from "./formats/format.ts";
import { problemOf, quote, Unreadable } from "./problem.ts";
import type { AmbiguousDate, ImportOptions, ImportReading } from "./reading.ts";
import type { DateOrder } from "./written_date.ts";

type Found = { source: string; entry: Entry };

/** `files` has the findings of each file. */
export async function collect(
  files: Finding[][],
  reading: ImportReading,
  options: ImportOptions,
  report: (share: number) => void,
): Promise<void> {
  const { notices } = reading;
  const records = new Map<string, AnnotatedRecord>();
  const seen = new Set<string>();

  async function add(found: Found, order?: DateOrder): Promise<void> {
    const { source, entry } = found;
    const day = chooseDay(found, order, reading.ambiguous);
    const record = await toRecord(entry, day, options);
    if (seen.has(record.id)) return;
    seen.add(record.id);
    if (entry.isUndated) notices.undated.push({ source, day: record.day });
    if (entry.isUndated && options.skipUndated) return;
    const formerId = await formerIdOf(entry, day);
    // Two entries that once read alike, such as "Rest day.", cannot share an id.
    const id = formerId && !records.has(formerId) ? formerId : record.id;
    if (!records.has(id)) records.set(id, { ...record, id });
  }

  files = await splitOrWhole(files, options);
  const total = files.reduce((sum, { length }) => sum + length, 0);
  let done = 0;
  for (const findings of files) {
    const order = orderShownBy(findings) ?? options.dateOrder;
    for (const finding of findings) {
      report(++done / total);
      const { source } = finding;
      if ("message" in finding) reading.problems.push(finding);
      else if ("weapon" in finding) reading.weapons.push(finding.weapon);
      else if ("piece" in finding) reading.pieces.push(finding.piece);
      else if ("dayEndsAt" in finding) reading.dayEndsAt = finding.dayEndsAt;
      else if ("record" in finding) {
        records.set(finding.record.id, finding.record);
      } else if ("skipped" in finding) {
        notices.skipped.push({ source, reason: finding.skipped });
      } else if ("whole" in finding) {
        notices.diaries.push({ source, entries: finding.entries });
      } else if (!/\S/.test(finding.entry.text)) {
        notices.skipped.push({ source, reason: "no text" });
      } else {
        await add(finding, order).catch((error) =>
          reading.problems.push(problemOf(source, error))
        );
      }
    }
  }
  reading.records = [...records.values()].sort((a, b) =>
    a.started_at - b.started_at
  );
}

function formerIdOf(entry: Entry, day: string): Promise<string> | undefined {
  const { formerly } = entry;
  return formerly?.text.trim()
    ? entryId({ ...entry, ...formerly }, day)
    : undefined;
}

/** A diary stays whole if the writer says so, or has imported it whole before. */
async function splitOrWhole(
  files: Finding[][],
  { keepWhole, findKnown, dateOrder }: ImportOptions,
): Promise<Finding[][]> {
  const ids = new Map<Finding, string>();
  for (const [first] of files) {
    if (!first || !("whole" in first)) continue;
    const { readings } = first.whole.date;
    const day = (readings.find(({ order }) =>
      order === dateOrder
    ) ?? readings[0])?.day;
    ids.set(
      first,
      await (formerIdOf(first.whole, day) ?? entryId(first.whole, day)),
    );
  }
  const known = new Set(
    ids.size > 0 ? await findKnown?.([...ids.values()]) : [],
  );
  return files.map((findings) => {
    const [first] = findings;
    if (!first || !("whole" in first)) return findings;
    const whole = { source: first.source, entry: first.whole };
    if (known.has(ids.get(first)!)) return [whole];
    return keepWhole ? [first, whole] : findings;
  });
}

/** A file with 13/02/2024 in it, and nothing to the contrary, is day-first. */
function orderShownBy(findings: Finding[]): DateOrder | undefined {
  const orders = new Set(findings.flatMap((finding) => {
    const readings = "entry" in finding ? finding.entry.date.readings : [];
    return readings.length === 1 ? readings[0].order ?? [] : [];
  }));
  return orders.size === 1 ? [...orders][0] : undefined;
}

function chooseDay(
  { source, entry: { date } }: Found,
  order: DateOrder | undefined,
  ambiguous: AmbiguousDate[],
): string {
  const [first, second] = date.readings;
  const itsDate = `Its date, ${quote(date.written)},`;
  if (!first) {
    throw new Unreadable(`${itsDate} cannot be read. Write it as YYYY-MM-DD.`);
  }
  if (!second) return first.day;
  const days = { "day-first": first.day, "month-first": second.day };
  if (order) return days[order];
  ambiguous.push({ source, date: date.written, days });
  throw new Unreadable(
    `${itsDate} could be ${first.day} (day first) or ${second.day} (month first).`,
  );
}
