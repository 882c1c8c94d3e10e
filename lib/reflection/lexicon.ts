/** The word lists. They are English, apart from a few Chinese particles. */

function setOf(words: string): Set<string> {
  return new Set(words.trim().split(/\s+/));
}

export const DETERMINERS = setOf(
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

export const CHINESE_PARTICLES = new Set(
  "的了着是在和也就都而又还这那一个不有我你他她它们之么呢吗吧啊很把被得地但却便",
);

/**
 * Turns of phrase worth counting. A leading `^` means that it must open a
 * clause, and a trailing `$` that it must close one.
 */
export const MARKERS = {
  hedge: `maybe, perhaps, probably, possibly, somehow, somewhat, i guess,
    i suppose, i think, sort of, kind of, a bit, not sure, or something$,
    more or less, it seems, might be, i don't know$`,
  turn: `^anyway, ^anyhow, ^never mind, ^whatever$, ^moving on, ^forget it,
    doesn't matter$, does not matter$, ^enough about, ^enough of that,
    another story$, it's fine$, i'm fine$, no big deal, not the point$,
    don't want to talk about, don't want to think about,
    don't want to write about, don't want to get into, rather not$`,
  duty: `i should, i shouldn't, i must, i have to, i need to, i ought to,
    i've got to, supposed to, i really should`,
  wish: `i want, i wanted, i wish, i'd like, i would like, i'd love, i hope,
    i miss, i really want, i just want`,
  absolute: `always, never, everyone, everybody, nobody, no one, every time,
    forever`,
  feeling: `afraid, scared, frightened, terrified, angry, furious, ashamed,
    embarrassed, guilty, lonely, sad, grief, jealous, envious, anxious, worried,
    nervous, relieved, proud, happy, glad, grateful, joy, delighted, miserable,
    homesick, resent`,
  kin: `my mother, my mum, my mom, my father, my dad, my sister, my brother,
    my wife, my husband, my partner, my son, my daughter, my grandmother,
    my grandfather, my ex`,
} as const;
export type MarkerKind = keyof typeof MARKERS;

/** After these, "kind of" names a kind, and "I should" is a conditional. */
export const CANCELS_MARKER = setOf(`
  a the this that what which some any every one same only no another if
`);

export const PERSONS: Record<string, Set<string>> = {
  I: setOf("i me my mine myself i'm i'd i'll i've"),
  we: setOf("we us our ours ourselves we're we'd we'll we've"),
  you: setOf("you your yours yourself you're you'd you'll you've"),
  he: setOf("he him his himself he's he'd he'll"),
  she: setOf("she her hers herself she's she'd she'll"),
};

export const TENSES: Record<string, Set<string>> = {
  was: setOf("was were wasn't weren't had hadn't did didn't"),
  is: setOf("is am are isn't aren't i'm"),
  will: setOf("will won't i'll we'll tomorrow"),
};

export const TITLES_OF_PEOPLE = setOf("mr mrs ms dr st prof sr sra");
