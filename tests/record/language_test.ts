import assert from "node:assert/strict";
import { languageOf } from "@/lib/record/language.ts";

const SAMPLES = {
  en: "I walked down to the harbour, and it was already dark.",
  es: "Hoy no he salido de casa, pero mi hermana vino con los niños.",
  pt: "Hoje eu não saí de casa, mas a minha irmã veio com os filhos.",
  fr: "Je ne suis pas sortie aujourd’hui, et la pluie n’a pas cessé.",
  it: "Oggi non sono uscita di casa, ma mia sorella è venuta con i figli.",
  de: "Heute war ich nicht draußen, und der Regen hörte nicht auf.",
  nl: "Vandaag ben ik niet buiten geweest, maar het was een goede dag.",
  sv: "I dag har jag inte varit ute, och det är redan mörkt.",
  pl: "Dziś nie wyszłam z domu, ale siostra przyszła do mnie na obiad.",
  tr: "Bugün evden çıkmadım ama kardeşim geldi ve çok konuştuk.",
  id: "Hari ini saya tidak keluar dari rumah, dan hujan terus turun.",
  vi: "Hôm nay tôi không ra khỏi nhà, và trời đã mưa cả ngày.",
  zh: "今天我没有出门，一直在用 iPhone 看书。",
  ja: "今日は一日中家にいて、本を読んでいた。",
  ko: "오늘은 하루 종일 집에 있었다.",
  ru: "Сегодня я весь день была дома.",
  uk: "Сьогодні я цілий день була вдома.",
  ar: "لم أخرج من البيت اليوم.",
  fa: "امروز از خانه بیرون نرفتم.",
  he: "היום לא יצאתי מהבית.",
  el: "Σήμερα δεν βγήκα από το σπίτι.",
  hi: "आज मैं घर से बाहर नहीं गई।",
  th: "วันนี้ฉันไม่ได้ออกจากบ้าน",
};

Deno.test("one sentence is enough to tell its language, in any case", () => {
  for (const [language, text] of Object.entries(SAMPLES)) {
    assert.equal(languageOf(text), language, text);
    assert.equal(languageOf(text.toUpperCase()), language, text);
  }
});

Deno.test("a few foreign words do not change a text's language", () => {
  assert.equal(languageOf(`${SAMPLES.en} The sign said 出口.`), "en");
  assert.equal(languageOf(`${SAMPLES.es} Vimos The Office.`), "es");
});

Deno.test("a text that gives too little away has no language", () => {
  for (
    const text of ["", "12:30", "Harbour", "Tänään en lähtenyt ulos ollenkaan."]
  ) assert.equal(languageOf(text), "", text);
});
