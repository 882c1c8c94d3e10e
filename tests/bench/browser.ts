/** `deno task bench:browser [writing | history]` */
import { benchHistoryPage } from "./history_page.ts";
import { benchWritingPage } from "./writing_page.ts";

const [only] = Deno.args;
if (only !== "history") await benchWritingPage();
if (only !== "writing") await benchHistoryPage();
