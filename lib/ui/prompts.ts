/** Somewhere to start: our own prompts, and a reflection's question. */
const PROMPTS = [
  "What did you notice today that nobody else did?",
  "Describe a room that you can no longer go into.",
  "What are you putting off, and what is its first step?",
  "Write down a conversation as you wish it had gone.",
  "What is in your pockets, and how did it get there?",
  "What did you believe at twelve that you miss believing?",
  "Tell the story of a meal, from the shopping to the washing up.",
  "Who taught you something without meaning to?",
  "Walk a route that you know by heart, one door at a time.",
  "What have you changed your mind about this year?",
  "Describe someone by their hands alone.",
  "What do you keep that you will never use?",
  "Begin with the last thing that you overheard.",
  "What would today look like to someone who envied you?",
  "Explain your work to yourself at eight years old.",
  "Write to someone whose name you never learned.",
  "What can you hear right now? Start with the farthest sound.",
  "Two people wait for the same bus. One of them knows why it is late.",
  "Someone returns a thing that they borrowed twenty years ago.",
  "The key still fits, but the furniture is different.",
];

const HANDED_OVER = "firewriter-prompt";

/** The question that `startFrom` left, which is given once, or else one of ours. */
export function nextPrompt(shown?: string): string {
  try {
    const question = sessionStorage.getItem(HANDED_OVER);
    sessionStorage.removeItem(HANDED_OVER);
    if (question) return question;
  } catch {
    // Where storage is blocked, no question can have been left.
  }
  const others = PROMPTS.filter((prompt) => prompt !== shown);
  return others[Math.floor(Math.random() * others.length)];
}

/**
 * Opens the writing page under a question. A question quotes the writer, so it
 * stays out of the address, which the server and the browser's history would see.
 */
export function startFrom(question: string, pieceId?: string): void {
  try {
    sessionStorage.setItem(HANDED_OVER, question);
  } catch {
    // Where storage is blocked, the run starts under one of our own prompts.
  }
  location.assign(`/?prompt=${pieceId ? `&piece=${pieceId}` : ""}`);
}
