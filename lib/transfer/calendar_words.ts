/** The names of months and weekdays, as the runtime's own calendar data has them. */
import { normalize } from "@/lib/record/normalize.ts";

/** Where two languages share a name, the one that is listed later wins. */
const LANGUAGES = (
  "nb fi pl cs sk hu ro tr el ru uk id bg ar he hi en de fr es it pt nl sv da"
).split(" ");
const LENGTHS = ["long", "short"] as const;

let months: Map<string, number> | undefined;
let weekdays: Set<string> | undefined;

/** The month, from 1, that a full or short name means. */
export function monthNumber(name: string): number | undefined {
  months ??= new Map([["sept", 9], ["mrz", 3], ...listMonths()]);
  return months.get(fold(name));
}

export function isWeekday(name: string): boolean {
  weekdays ??= new Set([
    ...["tues", "thur", "thurs"],
    ...[...LANGUAGES, "zh", "ja", "ko"].flatMap((language) =>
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

function* listMonths(): Generator<[string, number]> {
  for (const language of LANGUAGES) {
    // Many languages inflect a month's name when a day stands before it.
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
