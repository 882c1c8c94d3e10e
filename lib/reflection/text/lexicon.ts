/** The word lists. They are English, unless their name says otherwise. */
import { stopwords as dutch } from "@orama/stopwords/dutch";
import { stopwords as french } from "@orama/stopwords/french";
import { stopwords as german } from "@orama/stopwords/german";
import { stopwords as italian } from "@orama/stopwords/italian";
import { stopwords as portuguese } from "@orama/stopwords/portuguese";
import { stopwords as russian } from "@orama/stopwords/russian";
import { stopwords as spanish } from "@orama/stopwords/spanish";

export function setOf(words: string): Set<string> {
  return new Set(words.trim().split(/\s+/));
}

const DETERMINERS = setOf(
  "the a an my your his her its our their this that these those",
);

/** A phrase that stops on one of these has been cut short. */
export const CONNECTIVES = setOf(`
  the a an my your his its our their and or but so if as than that because of
  to in on at by for from with into about i i'm i'd i'll i've he she we they is
  was are were am be been had has have which who when
`);

/** Words that hold any sentence together, and so tell nothing about this one. */
export const FUNCTION_WORDS = new Set([
  ...DETERMINERS,
  ...CONNECTIVES,
  ...setOf(`
    me you him it us them mine yours hers myself yourself himself herself itself
    ourselves themselves what whom whose where why how there here then now not
    no nor yes do does did done doing being having will would shall should can
    could may might must cannot don't doesn't didn't isn't wasn't aren't weren't
    won't wouldn't can't couldn't shouldn't haven't hasn't hadn't it's that's
    there's he's she's what's let's we're we've we'd we'll you're you've you'd
    you'll they're they've they'd he'd she'd he'll she'll dont im ive didnt cant
    up down out off over under again after before while until till since through
    between against among around above below along across upon without within
    toward towards behind all any some each every both either neither few many
    much more most less other others another such own same only just very too
    also even still ever never always often once though although whether yet
    one ones something anything nothing everything someone anyone everyone
    somebody anybody nobody everybody away back almost quite rather else
    thats doesnt isnt wasnt wont couldnt wouldnt shouldnt havent hasnt hadnt
    arent werent shes hes theyre youre theres whats weve gonna gotta wanna
    beside beyond near beneath past
    inside outside during except unless however therefore thus ought shan't
  `),
]);

/** Too common to be what a text is about, though a phrase may lean on them. */
export const PLAIN_WORDS = setOf(`
  get gets got getting go goes going went gone come comes came coming make
  makes made making take takes took taken taking say says said saying tell
  tells told telling ask asked know knows knew known think thinks thought
  thinking see sees saw seen look looks looked looking want wants wanted need
  needs needed feel feels felt feeling seem seems seemed keep keeps kept put
  give gave given find found let try tried trying use used mean means meant
  like really actually maybe perhaps probably guess suppose sort kind anyway
  thing things way ways time times day days year years today lot bit part well
  good great little big long new old first last next right sure two three four
  five six ten half enough far whole mr mrs miss dr oh okay ok soon already
  instead several later ago began become became called able least matter fact
`);

/** Nouns that any day's writing has, whatever it is about. */
export const EMPTY_NOUNS = setOf(`
  morning afternoon evening night week weekend month hour minute moment second
  tonight tomorrow yesterday to-day to-night to-morrow end beginning start side
  top bottom middle edge front rest place point case course reason idea people
  person man men woman women world life mind head hand eye face foot feet arm
  name word number question answer best worst better worse past future present
  use sense truth subject line form ground air half dozen hundred thousand
  seven eight nine third fourth latter former usual very kind sake purpose
  result effect difference direction distance size heart voice room door
  opposite contrary meantime whole light dark left stuff couple problem dear
`);

/** Written with a capital, yet no one and nowhere. */
export const NOT_NAMES = setOf(`
  monday tuesday wednesday thursday friday saturday sunday january february
  march april may june july august september october november december english
  french german spanish italian irish scotch scottish american british chinese
  japanese russian greek latin european mexican indian dutch christian god lord
  heaven hell nature christmas thanksgiving easter freshman sophomore junior senior
  north south east west northern southern eastern western dear sir
  madam ps p.s a.m p.m tv vd ud o ii iii iv vi vii viii ix x
`);

/** Each line is one person, by the names that a writer may use for them. */
export const RELATIVES = `
  mother mum mom mummy mommy mama mamma
  father dad daddy papa
  grandmother grandma granny gran nan
  grandfather grandpa grandad granddad
  sister
  brother
  wife
  husband
  partner
  girlfriend
  boyfriend
  son
  daughter
  aunt
  uncle
  ex
`.trim().split("\n").map((line) => line.trim().split(" "));

export const KIN = new Set(RELATIVES.flat());

/** A full stop after one of these ends no sentence. */
export const ABBREVIATIONS = setOf(
  "mr mrs ms dr st mt prof sr sra dña vd ud vs",
);
export const TITLES_OF_PEOPLE = setOf(`
  mr mrs ms miss dr prof professor sr sra don doña aunt uncle master captain
`);

export const FIRST_PERSON = setOf(
  "i me my mine myself i'm i'd i'll i've im ive",
);
/** "Not" in all its forms, with and without the apostrophe. */
export const DENIAL =
  /^(not|never|cannot|(do|does|did|is|was|are|were|have|has|had|ca|wo|could|would|should)n'?t)$/;

/** Even a list or a telegram has some of these, and other languages have none. */
export const SURELY_ENGLISH = setOf("the and with about that this not");

export const OTHER_FUNCTION_WORDS = new Set(
  [dutch, french, german, italian, portuguese, russian, spanish].flat(),
);

export const PLAIN_CHINESE = setOf(`
  时候 時候 起来 起來 已经 已經 只要 知道 自己 现在 現在 后来 後來 如果 然而 虽然 雖然
  今天 明天 昨天 觉得 覺得 出来 出來 大概 似乎 自然 于是 可能 应该 應該 东西 東西 事情
  想起 自分 今日 明日 昨日 本当
`);

export const CHINESE_PARTICLES = new Set(
  "的了着著是在和也就都而又还還这這那一个個不有我你他她它们們之么麼呢吗嗎吧啊很把被得地但却卻便没沒什以为為所因",
);
