/** The server-sent events of a response, each with its JSON parsed. */
export async function* eventsOf(response) {
  let unread = "";
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    const events = (unread + text).split("\n\n");
    unread = events.pop();
    for (const event of events) {
      const [, name = "message", data] = /^(?:event: (.*)\n)?data: (.*)$/.exec(
        event,
      );
      yield { name, data: JSON.parse(data) };
    }
  }
}
