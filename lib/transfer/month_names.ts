const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "da"];

let months: Map<string, number> | undefined;

/** The month, from 1, that a full or short name means in a Western language. */
export function monthNumber(name: string): number | undefined {
  months ??= listMonths();
  return months.get(fold(name));
}

function listMonths(): Map<string, number> {
  const names = new Map([["sept", 9], ["mrz", 3]]);
  for (const language of LANGUAGES) {
    for (const month of ["long", "short"] as const) {
      const format = new Intl.DateTimeFormat(language, { month });
      for (let index = 0; index < 12; index++) {
        names.set(fold(format.format(new Date(2000, index, 15))), index + 1);
      }
    }
  }
  return names;
}

function fold(name: string): string {
  return name.normalize("NFD").toLowerCase().replace(/[^a-z]/g, "");
}
