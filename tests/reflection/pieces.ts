/** Journal-like pieces, and a typist who gives them a rhythm. */
import { addSample } from "@/lib/record/rhythm.ts";

export const PIECES = {
  garage:
    `The rent went up again and I spent the morning moving numbers around a spreadsheet as if the rent would notice. I could give up the gym. I could take the bus. The rent is only money, people say, and they are people who own a house. The spreadsheet has a tab for next year and I have not opened it. There are boxes I could sell, the ones I took from the house after the funeral. Anyway. I made coffee and stood at the window for a while. Across the road a man was sweeping out his garage with the door rolled all the way up. Dad kept his garage like a chapel. Every tool had its outline painted on the wall so you could see what was missing. He let me hold the torch while he worked and he never said I was holding it wrong, he just moved my wrist. I never told him I liked being there. The garage smelled of oil and cold oranges. When we cleared the garage we left the outlines on the wall, and the new people have painted over them by now. I still have the torch.`,
  hedged:
    `I think maybe I should leave the job, or at least sort of look around. It is probably fine. The work is kind of interesting when the meetings stop, and I guess the team likes me. Maybe it is only February. Perhaps everyone feels this in February and I am making a bit of a drama of it. On Tuesday I presented the plan and watched my manager read her phone. I kept talking. I got to the last slide and said thank you to the top of her head. Then I went to the stairwell and ate an apple very slowly. The stairwell has a window that looks on the railway. Four trains went by. I counted the carriages like a child. I have been here six years. I have a drawer full of lanyards. I know what the next six look like because they sit across from me and bring soup in a jar. I am leaving in June. I will tell her on Monday. It is decided.`,
  duties:
    `I should call the dentist. I have to finish the grant report before Friday and I need to find the receipts, which are in a coat somewhere. I should be better at this by now. The kitchen is a disgrace and I must do something about the tap, which drips in threes. I have to answer Priya, who wrote such a kind message that I cannot face it. I should run. I bought the shoes and the shoes sit in the hall looking like two small boats. My sister runs before dawn and sends photographs of the river. I need to book the car in. I need to stop writing lists in the one place that was meant to have no lists in it. The tap is going again. There is a blackbird on the gutter doing nothing at all about its receipts. I want to lie on the floor in the patch of sun until it moves. I should get on. Who am I reporting all this to?`,
  refrain:
    `I don't know how to start the letter. I have the paper out, the good paper, and the pen that does not skip. I don't know whether she still lives by the harbour. It has been nine years since the wedding and the thing I said in the car park, which was true, and which I had no business saying. She was holding her shoes. There was confetti stuck to the wet tarmac and a taxi waiting with its light on. I don't know why I picked that moment. We used to talk every day, about nothing, about what we were having for lunch. You would ring from the bus. You would read me the adverts in a posh voice until the driver told you to stop. Do you still do that? You had a green coat with one wrong button and you said it was the only honest part of the coat. I saw one like it last week and followed it down two streets. I don't know if you would even open the letter.`,
  breathless:
    `ok so the thing about the allotment is that nobody tells you how much of it is carrying water and I was there at six with the two cans going back and forth and the old man on the next plot was watching me like he always does and he said you are drowning those beans and I said they look thirsty and he said everything looks thirsty to you and I laughed but then I thought about it the whole way home on the bike because it is true of the beans and the cat and the students and everyone I have ever gone out with I always turn up with the two cans and I never ask and nobody ever says stop they just go yellow quietly from the bottom up and I think it means they need more so I go back to the tap and tomorrow I am going to go down there and sit on the bucket and not water anything and see who is still alive on sunday`,
  lake:
    `The kettle was the first thing I unpacked. We had driven all night and the children were asleep in their coats. The cabin was smaller than in the pictures and it had a smell of wet rope. There was no signal. Tom was cross about the road and I was cross about Tom, and we did not speak while we carried the bags. In the morning the lake was flat and white and the children were already in it up to their knees. I had forgotten that they could be quiet. We had eggs. We had eggs again. Now it is the fourth day and nobody is wearing a watch. Tom is teaching the little one to skim stones and he is very bad at it. The towels are never dry. I am sitting on the step with my feet in the sun and I am, I notice with some alarm, happy. It is nearly five. In a minute I am going to get up and put on the kettle.`,
  spanish:
    `Hoy he vuelto a la casa de la abuela para recoger los últimos papeles. La puerta sigue atascándose igual que siempre, hay que empujar con el hombro. En la cocina quedaba un calendario de hace tres años y una taza boca abajo. Me senté en el suelo porque ya no hay sillas. La casa de la abuela olía a membrillo y ahora no huele a nada. Mi hermano quiere venderla antes del verano y tiene razón, siempre tiene razón. ¿Qué se hace con una llave que ya no abre nada? Regué el limonero aunque no sirva. Cerré despacio. La casa de la abuela se quedó mirando la calle.`,
  chinese:
    `今天下班以后我没有直接回家，沿着河边走了很久。河边的柳树已经发芽了，有几个老人在钓鱼。我想起小时候外婆带我去赶集，她总是给我买一个烤红薯。外婆的手很粗糙，可是很暖和。后来我去了城里读书，很少回去看她。为什么总是等到来不及才想起来呢？路口有人在卖烤红薯，我买了一个，站在风里吃完了。烤红薯还是那个味道。明天给妈妈打个电话。`,
};

/**
 * Types a text at a steady pace. `pauses` gives the ms of silence before a
 * passage, and `erasures` the characters typed and shot just before one.
 */
export function typed(text, { pauses = {}, erasures = {}, keyMs = 200 } = {}) {
  const at = (table) =>
    new Map(
      Object.entries(table).map(([s, value]) => [text.indexOf(s), value]),
    );
  const [pauseAt, erasuresAt] = [at(pauses), at(erasures)];
  const rhythm = { version: 1, samples: [], shots: [] };
  let ms = 0;
  for (let i = 0; i < text.length; i++) {
    ms += pauseAt.get(i) ?? 0;
    for (const erased of erasuresAt.get(i) ?? []) {
      for (let n = 1; n <= erased; n++) {
        addSample(rhythm.samples, [ms += 100, i + n]);
      }
      rhythm.shots.push([ms += 300, i, erased]);
      addSample(rhythm.samples, [ms += 100, i]);
    }
    ms += typeof keyMs === "function" ? keyMs(i / text.length) : keyMs;
    addSample(rhythm.samples, [ms, i + 1]);
  }
  return { id: text.slice(0, 24), text, rhythm, duration_seconds: ms / 1000 };
}
