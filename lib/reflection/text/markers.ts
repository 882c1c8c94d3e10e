/**
 * Turns of phrase in the writer's own voice. The patterns read a plain copy of
 * the text: keys between spaces, "," where a clause ends, "." where a sentence
 * does, and "~" for each word that stands in quotation marks.
 *
 * @module
 */
import { DENIAL, KIN } from "./lexicon.ts";
import { isQuestion, type Prose, sentenceOf, type Span } from "./prose.ts";

/** One occurrence of a listed turn of phrase. */
export interface Marker extends Span {
  key: string;
}

export type MarkerKind = keyof typeof PATTERNS;
/** Finds the markers of one kind, on first use. Only an English text has any. */
export type Markers = (kind: MarkerKind) => Marker[];

export const DARK_FEELINGS =
  "afraid|scared|frightened|terrified|angry|furious|ashamed|embarrassed|guilty|lonely|lonesome|sad|unhappy|jealous|envious|anxious|worried|nervous|miserable|homesick|depressed|disappointed|wretched|bored|restless|discouraged|tired|exhausted|stressed|overwhelmed|numb|upset|frustrated|annoyed";
const LIGHT_FEELINGS =
  "relieved|proud|happy|grateful|thankful|delighted|excited|hopeful|calm|content|cheerful";

const END = "(?= [,.])";
const OPENING = "(?<=(?:[,.]| but| so| and) )";
const I_AM = "(?:i (?:am|was|feel|felt|have been|have felt)|i'?m|i'?ve been)";
const DEGREE =
  "(?: (?:so|very|quite|really|rather|a bit|a little|still|just|too|feeling|always|also|awfully|terribly|perfectly|pretty|almost))*";
const CALLED_BY =
  "(?:mum|mom|dad|mother|father|grandma|grandpa|grandad|granny|gran|nan)";
const SOMEONE_CLOSE = `(?:(?:my|our) (?:\\w+ )?(?:${
  [...KIN].join("|")
}|friend|baby|child|cousin|dog|cat)|${OPENING}${CALLED_BY})`;
/** "I must say" and "I should think" are figures of speech, not obligations. */
const NO_DUTY =
  "(?! (?:have|like|love|think|say|admit|confess|imagine|hate|never|not|probably|certainly|tell you|mention|add|[,.]) )";

function anyOf(...patterns: string[]): RegExp {
  return new RegExp(` (?:${patterns.join("|")})(?= )`, "g");
}

const PATTERNS = {
  hedge: anyOf(
    "maybe|perhaps|probably|possibly|i guess|i suppose|not sure|more or less",
    "(?<!(?:when|what|as|if|than|more) )i think(?! (?:of|about|back|so) )",
    "(?<=(?:[,.]| i| is| was| am| are| were|'s|'m| just| least| it| and) )(?:sort|kind) of",
    "(?<!(?:not|quite|for) )a bit(?! of (?!a ))",
    `or something${END}|i don'?t know${END}`,
  ),
  turn: anyOf(
    `(?<=\\. (?:but )?)(?:anyway|anyhow|whatever|moving on)(?= \\.)`,
    `(?<=\\. (?:but )?)anyway(?= ,)`,
    `${OPENING}(?:never mind${END}|forget it${END}|enough (?:about|of that|of this))`,
    `(?:doesn'?t matter|does not matter|another story|it's fine|i'm fine|not the point)(?= \\.)`,
    "don'?t want to (?:talk about|think about|write about|get into)",
  ),
  duty: anyOf(
    `(?:i (?:really )?(?:should|must|need to|ought to)|(?<!(?:all|what|that) )i have to|i've got to|i'm supposed to)${NO_DUTY}`,
  ),
  intention: anyOf(
    `(?:i (?:really |still |just )?(?:should|must|need to|have to|ought to|want to|mean to|intend to|plan to|keep meaning to|will|am going to)|i'?ve got to|i'll|i'?m (?:going to|gonna)|i (?:gotta|wanna))${NO_DUTY}`,
    // A diary often leaves out its "I".
    `(?<=\\. )(?:really |still )?(?:gotta|need to|have to|must|should)(?! (?:i|we|you|be) )${NO_DUTY}`,
  ),
  regret: anyOf(
    "i wish i(?: had|'d| hadn't)(?= (?:never |not )?\\w+(?:ed|en|aid|old|one|ept|ent|own) )|i regret",
  ),
  wish: anyOf(
    "(?<!(?:what|all|as|that|when|where|thing|things) )i (?:really |just |do |only )?(?:want|wish|long (?:to|for)|miss)(?! (?:you to|to (?:say|tell)|[,.]) )",
    "i(?:'d| would) (?:like|love) to",
  ),
  rule: anyOf(
    "(?<! that )i (?:always|never)(?! (?:saw|heard|knew|thought|did|was|had|\\w+ed|[,.]) )",
    "i can never|i am always|i'?m always",
  ),
  wondering: anyOf(
    "i (?:often |sometimes )?wonder(?= (?:if|whether|why|what|how|who|where) )",
  ),
  extreme: anyOf(
    "(?=i|ever)(?<=(?:est|most|worst) (?:[^ ,.]+ ){1,6})(?:i(?: have| had|'?ve|'d)? ever|ever i) \\w+",
  ),
  impersonal: anyOf(
    "(?=one )(?<=(?:[,.]| and| but| if| when| that| as| then| which| how) )one(?= (?:does|can|cannot|can't|must|has|feels|knows|thinks|finds|gets|sees|wonders|might|would|could|may|should) )",
  ),
  habit: anyOf("i keep(?= \\w+ing )"),
  inability: anyOf(
    "i (?:just |still |really )?(?:can'?t|cannot)(?! (?:stand|bear|help|wait|say|tell|imagine|believe|think|remember|describe|[,.]) )",
  ),
  unsaid: anyOf(
    "(?:i (?:still )?(?:have not|haven'?t|had not|hadn'?t|have never|never)|i'?ve (?:not|never)) told(?! you )",
    "i (?:did not|didn'?t|could not|couldn'?t) (?:tell (?:him|her|them|anyone|anybody)|say (?:anything|so|a word))",
    "i said nothing",
  ),
  taste: anyOf(
    "(?<!(?:what|all|as|that|when|where|whom?|thing|things) )i (?:really |just |do |simply )?(?:loved?|hated?|adore|loathe|detest|can'?t stand|cannot bear|can'?t bear)",
  ),
  portrait: anyOf(
    `${OPENING}(?:i am|i'?m|i feel|i felt)(?! (?:(?:still|also|now) \\w+ed|allowed|supposed|engaged|required|just|back|gonna|\\w+ing|\\w+ly \\w+ing|not \\w+ing|sure|afraid|sorry|glad|told|that|the|it|in|at|on|to|off|here|about|my|his|her|an? \\w+ (?:on|in)|[,.]) )`,
  ),
  admission: anyOf(
    "(?:i|i have|i had|i've) never admitted",
    "i (?:must |have to |will )?(?:confess|admit)|the truth is|to be honest|to tell the truth",
    "if i'?m honest|if i am honest|i (?:now |suddenly )?reali[sz]ed?(?! [,.])|secretly i|i secretly",
    "for the first time in (?:my life|years|months|weeks)",
  ),
  feeling: anyOf(
    `(?:${I_AM}|(?:makes?|made) me(?: feel)?)${DEGREE} (?!afraid (?!of |[.] )|(?:happy|content|proud|ashamed|anxious|delighted) to )(?:${DARK_FEELINGS}|${LIGHT_FEELINGS})`,
  ),
  comparison: anyOf(
    "(?<!(?: i| you| we| they| to| would| should|'d|n't| not| much| really| also| something| anything| more| nothing| who| sound(?:s|ed)?| look| just| seem(?:s|ed)?) )like (?:an?|some|two)(?! (?:lot|bit|few|little [,.]) )",
    "as (?!well|good|long|soon|much|far|many)\\w+(?: and \\w+)? as an?",
  ),
  death: anyOf(
    `${SOMEONE_CLOSE}(?: \\w+(?<!nearly|almost|never|have|not))?? (?:(?:has |had |just )?(?:died(?! (?:laughing|of (?:laughter|embarrassment|shame)) )|passed away)|is dead(?! (?:set|tired|right|wrong|against|to) )|is dying(?! (?:to|for) )|was killed)`,
    `(?:buried|death of) ${SOMEONE_CLOSE}`,
    `(?:i|we) lost (?:${SOMEONE_CLOSE}|${CALLED_BY})(?= (?:[,.]|last|yesterday|today|this|on \\w+day|to cancer) )`,
    `(?:my |our |(?<!(?: the| an?| his| her| their| your|'s)(?: late| old| poor)? ))(?:${
      [...KIN].join("|")
    })'s (?:funeral|death)`,
  ),
  /** Anyone's death, which is news if it has a name and a day. */
  recentDeath: anyOf(
    "(?:died|passed away) (?:today|yesterday|this (?:morning|week)|last (?:night|week)|on \\w+day)",
  ),
  blow: anyOf(
    `(?:i|${SOMEONE_CLOSE}) (?:was |got |have been |has been )diagnosed`,
    `(?:i have|${SOMEONE_CLOSE} has) (?:cancer|dementia)`,
    "(?:i|we) (?:had a miscarriage|miscarried|lost the baby)",
    "we had to put (?:(?:my|our|the) (?:dog|cat)|(?!it |them )\\w+) (?:down|to sleep)(?= (?:[,.]|last|yesterday|today|this) )",
    "i (?:lost my job|(?:was|got) (?:fired(?! up)|laid off|made redundant|raped|assaulted))",
    `my (?:wife|husband|partner|girlfriend|boyfriend) (?:has left|left|is leaving) me(?= (?:[,.]|last|on|yesterday|today|for) )`,
    "we(?: are|'re) getting (?:a divorce|divorced)",
  ),
};

/** These say something of the writer, so they must be meant as they stand. */
const CLAIMS = /^(?!hedge|turn|comparison|impersonal)/;
/** After one of these words a claim is supposed, denied or reported, so it is not counted. */
const NOT_MEANT =
  /^(if|unless|whether|though|wish|said|says|say|told|tells|asked|thinks?|thought|pretend\w*|dream\w*|imagine\w*|suppose|afraid|fear\w*|lest|case)$/;
const REPORTS = "(?:said|says|wrote|writes|texted|replied|whispered)";
const SPEAKER_BEFORE = new RegExp(
  `(?:(?<! i| ,| and) ${REPORTS}|(?:she|he|they) (?:was|is|were) like)(?! (?:yes|no|so|nothing|goodbye)\\b)(?: (?!but\\b)\\S+)*$`,
);
const SPEAKER_AFTER = new RegExp(
  ` , (?:(?!i )\\S+ ${REPORTS}|${REPORTS} \\S+)$`,
);
const LOOK_BACK_WORDS = 6;
/** Speech without quotation marks is taken to run this far, or to a "but". */
const SPEECH_WORDS = 25;

export function markersOf(prose: Prose): Markers {
  const found = new Map<MarkerKind, Marker[]>();
  let copy: Copy | undefined;
  return (kind) => {
    if (prose.language !== "english") return [];
    if (!found.has(kind)) {
      const markers = search(copy ??= copyOf(prose), PATTERNS[kind]);
      found.set(
        kind,
        markers.filter(({ first }) =>
          !CLAIMS.test(kind) || isMeant(prose, first)
        ),
      );
    }
    return found.get(kind)!;
  };
}

interface Copy {
  line: string;
  /** Where each word begins in it. */
  starts: number[];
}

function copyOf({ words }: Prose): Copy {
  let line = "";
  const starts = words.map(({ key, sentence, opensClause, isSpoken }, i) => {
    line += sentence !== words[i - 1]?.sentence
      ? " . "
      : opensClause
      ? " , "
      : " ";
    const start = line.length;
    line += isSpoken ? "~" : key;
    return start;
  });
  return { line: `${line} . `, starts };
}

function search({ line, starts }: Copy, pattern: RegExp): Marker[] {
  let first = 0;
  return Array.from(line.matchAll(pattern), ({ 0: match, index }) => {
    while (starts[first] <= index) first++;
    const key = match.slice(1);
    return { key, first, end: first + key.split(" ").length };
  });
}

function isMeant(prose: Prose, first: number): boolean {
  const { words } = prose;
  const sentence = sentenceOf(prose, first);
  if (isQuestion(sentence) || isReported(prose, first)) return false;
  const from = Math.max(sentence.first, first - LOOK_BACK_WORDS);
  for (let i = first; i > from && !words[i].opensClause; i--) {
    const { key } = words[i - 1];
    if (key === "and" || key === "but") break;
    if (NOT_MEANT.test(key) || DENIAL.test(key)) return false;
  }
  return true;
}

/** "She said, I am afraid" and "I am afraid, she said" are hers, though unquoted. */
function isReported(prose: Prose, at: number): boolean {
  const { first, end } = sentenceOf(prose, at);
  const clausesOf = (first: number, end: number) =>
    prose.words.slice(first, end).map(({ key, opensClause }) =>
      opensClause ? ` , ${key}` : ` ${key}`
    ).join("");
  return SPEAKER_BEFORE.test(
    clausesOf(Math.max(first, at - SPEECH_WORDS), at),
  ) ||
    (end - at < SPEECH_WORDS && SPEAKER_AFTER.test(clausesOf(at, end)));
}

/** The distinct markers with their counts, the most frequent first. */
export function tallyMarkers(markers: Marker[]): [Marker, number][] {
  const counts = new Map<string, [Marker, number]>();
  for (const marker of markers) {
    const [first, count] = counts.get(marker.key) ?? [marker, 0];
    counts.set(marker.key, [first, count + 1]);
  }
  return [...counts.values()].sort((a, b) => b[1] - a[1]);
}
