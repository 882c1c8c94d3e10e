/**
 * Guesses a text's language for the `lang` attribute, so that a screen reader
 * pronounces it properly and a browser picks the right glyphs. It is small
 * enough for the writing page, and would rather not answer than be wrong.
 *
 * @module
 */

/** The start of a text is enough to tell, and keeps a long one quick. */
const SAMPLE_LENGTH = 600;

/**
 * Each language's script. Where several share one, the letters that only some
 * of them use come first, and the script's commonest language last.
 */
const SCRIPTS: [script: RegExp, languages: Record<string, RegExp>][] = [
  [/[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]/gu, { ja: /[ぁ-ヺ]/, zh: /./ }],
  [/\p{sc=Hang}/gu, { ko: /./ }],
  [/\p{sc=Cyrl}/gu, {
    kk: /[әғқңұ]/,
    be: /ў/,
    uk: /[іїєґ]/,
    mk: /[ѓќѕ]/,
    sr: /[ђћљњџј]/,
    ru: /[ыэёь]/,
    bg: /ъ/,
  }],
  [/\p{sc=Arab}/gu, { ur: /[ٹڈڑںے]/, fa: /[پچژگکی]/, ar: /./ }],
  [/\p{sc=Hebr}/gu, { he: /./ }],
  [/\p{sc=Grek}/gu, { el: /./ }],
  [/\p{sc=Deva}/gu, { hi: /./ }],
  [/\p{sc=Beng}/gu, { bn: /./ }],
  [/\p{sc=Taml}/gu, { ta: /./ }],
  [/\p{sc=Thai}/gu, { th: /./ }],
];

/** Languages in the Latin script, each with some of its commonest words. */
const COMMON_WORDS = Object.entries({
  en: "the and i to of a in it is was my that you with for not have she he we",
  es: "el la los las de que y en un una es no me mi por con para pero se lo a",
  pt: "o a os as de que e em um uma é não eu me do da com para mas se no por",
  fr: "le la les de des et en un une est je j pas que il elle dans à du ne l",
  it: "il la le di che e è in un una non mi ho per con ma sono del si a i l",
  de: "der die das und ich nicht ist ein eine zu mit es den sie in was war so",
  nl: "de het een en ik niet is van dat te met op in was ze maar je me we die",
  sv: "och jag att det är en ett inte på som med för till av har i den var de",
  pl: "i w nie się na że z to jest do jak ale mi o co tak po a już mnie",
  tr: "ve bir bu ben için çok ama ne gibi daha da de ile değil var sonra",
  id: "dan yang saya aku tidak di ini itu dengan untuk ke dari ada akan",
  vi: "và tôi là của không có một trong được những đã này với người",
}).map(([language, words]) => ({ language, words: new Set(words.split(" ")) }));

/** Prose in one of those languages has at least this share of its words listed. */
const LEAST_SHARE = 0.15;

/** A BCP 47 tag such as `es`, or `""`, which is how HTML says "unknown". */
export function languageOf(text: string): string {
  const sample = text.slice(0, SAMPLE_LENGTH).toLowerCase();
  const latinWords = sample.match(/\p{sc=Latn}+/gu) ?? [];
  for (const [script, languages] of SCRIPTS) {
    // A text in another script may still hold names and terms in Latin letters.
    if ((sample.match(script)?.length ?? 0) <= 2 * latinWords.length) continue;
    return Object.keys(languages).find((tag) => languages[tag].test(sample)) ??
      "";
  }
  return latinLanguageOf(latinWords);
}

function latinLanguageOf(written: string[]): string {
  const [best, second] = COMMON_WORDS.map(({ language, words }) => {
    const found = written.filter((word) => words.has(word));
    // Variety counts too, as one short word may be common in many languages.
    const score = found.length + 2 * new Set(found).size;
    return { language, share: found.length / written.length, score };
  }).sort((a, b) => b.score - a.score);
  return best.share >= LEAST_SHARE && best.score > second.score
    ? best.language
    : "";
}
