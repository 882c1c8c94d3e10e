/** The names of months and weekdays, as the runtime's own calendar data has them. */
import { normalize } from "@/lib/record/normalize.ts";

/** These win where two languages share a name. */
const WESTERN = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "da"];
const OTHERS = [
  "nb",
  "fi",
  "pl",
  "cs",
  "sk",
  "hu",
  "ro",
  "tr",
  "el",
  "ru",
  "uk",
  "id",
  "bg",
  "ar",
  "he",
  "hi",
];
const LENGTHS = ["long", "short"] as const;

let months: Record<"western" | "all", Map<string, number>> | undefined;
let weekdays: Set<string> | undefined;

/** The month, from 1, that a full or short name means. */
export function monthNumber(
  name: string,
  isWestern = false,
): number | undefined {
  if (!months) {
    const western = new Map([["sept", 9], ["mrz", 3], ...listMonths(WESTERN)]);
    months = { western, all: new Map([...listMonths(OTHERS), ...western]) };
  }
  return months[isWestern ? "western" : "all"].get(fold(name));
}

export function isWeekday(name: string): boolean {
  weekdays ??= new Set([
    ...["tues", "thur", "thurs"],
    ...[...WESTERN, ...OTHERS, "zh", "ja", "ko"].flatMap((language) =>
      LENGTHS.flatMap((weekday) => {
        const { format } = new Intl.DateTimeFormat(language, { weekday });
        return [1, 2, 3, 4, 5, 6, 7].map((day) =>
          fold(format(new Date(2000, 0, day)))
        );
      })
    ),
  ]);
  return weekdays.has(fold(name));
}

function* listMonths(languages: string[]): Generator<[string, number]> {
  for (const language of languages) {
    // Many languages bend a month's name when a day stands before it.
    for (const day of [undefined, "numeric"] as const) {
      for (const month of LENGTHS) {
        const format = new Intl.DateTimeFormat(language, {
          day,
          month,
          calendar: "gregory",
        });
        for (let index = 0; index < 12; index++) {
          const name = format.formatToParts(new Date(2000, index, 15))
            .find(({ type }) => type === "month")!.value;
          if (/\p{L}/u.test(name)) yield [fold(name), index + 1];
        }
      }
    }
  }
}

function fold(name: string): string {
  return normalize(name, "NFD").toLowerCase().replace(/[^\p{L}\d]/gu, "");
}
