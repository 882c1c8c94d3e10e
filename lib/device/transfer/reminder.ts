/** A daily reminder, as a calendar file. Import it when it is asked for. */
import { createEvent } from "ics";
import { MINUTE_MS } from "@/lib/record/time.ts";

interface Reminder {
  /** The first day, and the time as `07:30`. */
  day: string;
  time: string;
  /** The site's address. */
  origin: string;
  now: number;
}

export function reminderFile({ day, time, origin, now }: Reminder): File {
  const clock = time.replace(":", "");
  const { value, error } = createEvent({
    productId: "firewriter",
    // The same id with a later number replaces an earlier reminder.
    uid: `daily-reminder@${new URL(origin).host}`,
    sequence: Math.floor(now / MINUTE_MS),
    title: "Write",
    description: `Your page is ready: ${origin}/`,
    // With no zone, it keeps its hour through summer time and travel.
    start: `${day.replaceAll("-", "")}T${clock}00`,
    duration: { minutes: 10 },
    recurrenceRule: "FREQ=DAILY",
    transp: "TRANSPARENT",
    alarms: [{
      action: "display",
      description: "Time to write",
      // The package writes the number 0 as "PT", which is no duration.
      trigger: { minutes: "0" as unknown as number },
    }],
  });
  if (!value) throw error;
  const name = `firewriter-reminder-${clock}.ics`;
  return new File([value], name, { type: "text/calendar" });
}
