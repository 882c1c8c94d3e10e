import { HttpError } from "@/lib/host/mod.ts";
import { define } from "./_define.ts";

function explain(error: unknown): [title: string, detail: string] {
  if (!(error instanceof HttpError)) {
    return ["A misfire", "The fault is ours. Your finished runs are safe."];
  }
  return error.status === 404
    ? ["Wide of the mark", "There is no page at this address."]
    : ["That did not work", error.message];
}

export default define.page(function ErrorPage({ error }) {
  const [title, detail] = explain(error);
  return (
    <div class="page notice-page">
      <h1>{title}</h1>
      <p class="lede">{detail}</p>
      <a class="button" href="/">Back to the range</a>
    </div>
  );
});
