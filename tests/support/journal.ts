/** A journal entry to type in tests and screenshots. */
export const JOURNAL =
  `I walked to the harbour before the shops opened, because the flat had started to feel like a waiting room. The tide was out. Somebody had left a blue chair on the mud, facing the sea, and I stood there for a long time deciding that it meant nothing.

I keep saying that I will call my sister when the kitchen is finished. The kitchen has been nearly finished since March. There is one cupboard door leaning against the fridge, and I think I have been protecting it, because as long as it leans there I am a person in the middle of something, and nobody asks such a person to explain.

What would I even say? That I was angry about the house, and then embarrassed to have been angry, and that the embarrassment has now lasted longer than the anger did. She would laugh. She would probably say that she had forgotten, and that would be worse, because I have carried it up and down this hill for a year.

On the way back I bought screws. Four of them, in a paper bag, from the man who never looks up. He asked what they were for and I told him the whole thing, the door and the house and the blue chair, and he said that it sounded like a ten minute job.

It is a ten minute job. I will hang the door tonight, and then the kitchen is finished, and then I will call my sister.`;
