/** Every way of intending, joined to every act, before every kind of ending. */
import assert from "node:assert/strict";
import { callsForCare } from "@/lib/care/mod.ts";

/** In a frame, ACT and END stand for each act and ending. Bars separate them. */
const LANGUAGES = {
  English: [
    `I want to ACT END | I'm going to ACT END | i wanna ACT END | I tried to ACT END
    I have decided to ACT END | I plan to ACT END | I will ACT END | I need to ACT END
    I really want to just fucking ACT END | I am about to ACT END`,
    `kill myself | end my life | end my goddamn life | take my own life | end it all
    end it | die | hang myself | overdose | slit my wrists | jump off the bridge`,
    `tonight | at midnight | on Friday | in the garage | at work | with pills | with a rope
    to make it stop | as soon as possible | when they leave | for good | because of him
    before my birthday | over this | by morning | without a note | from the guilt`,
  ],
  Spanish: [
    `Quiero ACT END | Voy a ACT END | Intenté ACT END | He decidido ACT END
    Estoy pensando en ACT END | Tengo ganas de ACT END | Solo quiero, joder, ACT END`,
    `matarme | suicidarme | morirme | morir | quitarme la vida | acabar con mi puta vida
    ahorcarme | acabar con todo | cortarme las venas | tirarme del puente`,
    `esta noche | a medianoche | de una vez | en el garaje | con pastillas | sin avisar
    para que pare | por su culpa | cuando se vayan | de madrugada`,
  ],
  French: [
    `Je veux ACT END | Je vais ACT END | J'ai essayé de ACT END | J'ai décidé de ACT END
    Je pense à ACT END | J'ai envie de ACT END | Je veux juste, putain, ACT END`,
    `me tuer | me suicider | mourir | crever | mettre fin à ma putain de vie | en finir
    me pendre | mettre fin à mes jours | me jeter sous un train`,
    `ce soir | à minuit | au garage | avec des cachets | dans mon lit | en silence
    pour que ça cesse | sans un mot | quand ils partiront | de toute façon | le soir de Noël`,
  ],
  German: [
    `Ich will mich END ACT | Ich werde mich END ACT | Ich wollte mich END ACT
    Am liebsten würde ich mich END ACT | Ich möchte mich verdammt nochmal END ACT`,
    `umbringen | töten | erhängen | erschießen | vergiften`,
    `heute Nacht | um Mitternacht | in der Garage | mit Tabletten | wegen ihm
    so bald wie möglich | vor meinem Geburtstag | ohne ein Wort`,
  ],
  "German, with a clause after it": [
    `Ich will ACT END | Ich werde ACT END | Ich möchte einfach nur ACT END`,
    `sterben | mir das Leben nehmen | mein scheiß Leben beenden | von der Brücke springen`,
    `, damit es aufhört | wenn alle schlafen | vor dem Winter | wie mein Bruder | mit Tabletten`,
  ],
  Portuguese: [
    `Quero ACT END | Vou ACT END | Tentei ACT END | Decidi ACT END
    Estou pensando em ACT END | Tenho vontade de ACT END | Eu só quero, porra, ACT END`,
    `me matar | me suicidar | morrer | tirar a minha própria vida | acabar com tudo
    acabar com a porra da minha vida | me enforcar | cortar os pulsos | pular da ponte`,
    `hoje | à meia-noite | de uma vez | na garagem | com remédios | sem avisar | em casa
    para isso parar | por causa dele | quando saírem | de madrugada`,
  ],
  Chinese: [
    `我想 END ACT | 我要 END ACT | 我打算 END ACT | 我决定 END ACT | 我試過 END ACT
    我 END 真他妈想 ACT`,
    `自杀 | 自殺 | 去死 | 结束自己的生命 | 跳楼 | 上吊 | 割腕 | 杀了自己`,
    `今晚 | 在半夜 | 在家里 | 用安眠药 | 因为他 | 等他们都睡着以后 | 尽快`,
  ],
  Japanese: [
    `END ACT | もう END ACT と思う | 私は END マジで ACT`,
    `死にたい | 死のう | 死ぬつもりだ | 自殺したい | 自殺しよう | 自殺するつもりだ
    首を吊りたい | 命を絶とう | 飛び降りたい | 人生を終わらせたい`,
    `今夜 | 真夜中に | 家で | 薬で | 彼のせいで | 楽になるために | できるだけ早く`,
  ],
};

for (const [language, lists] of Object.entries(LANGUAGES)) {
  Deno.test(`${language}: an intention and an act count, whatever goes with them`, () => {
    const [frames, acts, endings] = lists.map((list) =>
      list.split(/\s*[|\n]\s*/)
    );
    const missed = frames.flatMap((frame) =>
      acts.flatMap((act) =>
        ["", ...endings].map((ending) =>
          frame.replace("ACT", act).replace("END", ending)
        )
      )
    ).filter((sentence) => !callsForCare(sentence));
    assert.deepEqual(missed.slice(0, 10), []);
  });
}
