import type { Language } from "../language.ts";

export const FRENCH: Language = {
  spellings: `
    veux jveux veut jveu veu
    vais jvais
    voudrais jvoudrais
    pense jpense
    plus pu
    suicider suicidé sucider
    tuer tué
    envie envi
  `,
  fillers: `
    juste vraiment vrmt seulement tellement trop grave souvent parfois encore
    simplement sérieusement franchement bien déjà toujours enfin putain bordel
    foutue fichue merde carrément propre tout
  `,
  lists: {
    wish: `
      veux, voudrais, voulais, voulu, j'aimerais, aimerais, envie [de], besoin de, souhaite
      (préférerais, préfère), mérite de, autant, (prêt, prête) à
    `,
    plan: `
      vais, j'allais, compte, devrais, pourrais
      (décidé, prévu, prévois, essayé, tenté) [de]
      (pense, pensé, pensais, penser, songe, songé) [à]
      (l'intention, l'idée, j'envisage) [de], failli, dois, vais finir par, projette de
      rêve de, sur le point de, temps [de], (tenté, essayé, décidé) d'aller
    `,
    intent: `<wish>, <plan>`,
    dying: `
      mourir, crever, (être, d'être) (mort, morte), ne plus (exister, être là, vivre <end>)
      (disparaître, dormir, m'endormir) (pour toujours, à jamais, pour de bon)
      cesser (d'exister, de vivre), disparaître <end>, quitter ce monde
    `,
    ownAct: `
      me suicider, me suicide, mettre fin à (mes jours, ma [putain de] vie), m'ôter la vie
      me donner la mort, me foutre en l'air, me fous en l'air
      (m'ouvrir, me couper, me tailler, me trancher) les veines
      me [suis] (scarifi*, mutil*), m'automutil*, me tirer une balle
      en finir avec (la, ma, cette) [putain de] vie
      me (suiciderai, tuerai, pendrai, jetterai sous)
      (mettrai, mets) fin à (mes jours, ma vie), m'enlever la vie, mettre un terme à ma vie
    `,
    act: `
      me (tuer, pendre, flinguer, buter, noyer, faire du mal, couper, brûler)
      (en, d'en) finir
      (me jeter, sauter) (sous, par, du, d'un, d'une, de, dans) [le, la, un, mon] (métro,
        train, fenêtre, pont, toit, balcon, vide, falaise, immeuble)
      (avaler, d'avaler, prendre) <pills>, faire une (overdose, ts)
      me foutre sous (un, le) (train, métro), (tout arrêter, partir) pour toujours
    `,
    pills: `
      (tous, toute, une) [mes, les, la] [boîte de] (cachets, médicaments, médocs, comprimés,
        somnifères)
    `,
    end: `
      ., et, mais, du tout, je, j'ai, j'en, parce, car, comme ça, ainsi, demain
      dans ce monde, cette vie, avec cette douleur, depuis, après, quand, maintenant
      sans (lui, elle, toi), si, ce soir, en sachant
    `,
    gone: `
      mourais, meurs, disparaissais, n'existais (pas, plus), n'étais (plus, pas) là
    `,
  },
  statements: `
    <ownAct>, <intent> (<act>, <dying>), veux que ma vie (s'arrête, se termine, finisse)
    (veux plus, veux pas, plus envie de, pas envie de, plus la force de, marre de,
      fatigué de, fatiguée de, mérite pas de) [continuer à] (vivre, exister, être en vie,
      me réveiller) <end>
    (plus envie, marre) (d'exister, d'être en vie), veux plus être (là, ici) <end>
    (idées, pensées, envies, je suis, me sens) suicidaire*
    (idées, envies, pensées) de suicide, <plan> au suicide
    (ma, mes, j'ai fait une) [dernière] (tentative* de suicide, ts)
    (mieux, heureux) sans moi, (mieux, soulagé*) … si (je <gone>, j'étais (mort, morte))
    personne … (regretterait, remarquerait, pleurerait) si je <gone>
    ne (plus jamais, jamais, plus, pas) me réveiller <end>
    (jamais, pas) (être, avoir été) (né, née), serais mieux (mort, morte)
    ma vie n'a (plus, aucun, plus aucun, pas) [de] sens
    (plus, aucune) [de] raison* de vivre, la vie ne vaut (pas, plus) la peine
    (recommencé à, recommence à, continue à, continue de) me (faire du mal, couper, brûler)
    me (fais du mal, coupe les bras, coupe les cuisses, suis recoupé*)
    j'ai (avalé, pris) <pills>
    me (suis coupé*, suis brûlé*, suis fait mal, coupe, brûle, frappe) … (exprès,
      volontairement, pour me punir, pour sentir)
    (ce soir, demain, cette nuit) je (me tue, me pends, saute <end>)
    (veux, souhaite, attends) la mort, n'aurais (jamais, pas) dû naître
    (écrit, rédigé) (ma, une, mes) lettre* d'adieu
    (mes, ma) (scarifications, automutilation), (j'aimerais, voudrais) ne pas être là <end>
    (aucun, plus de) (sens, intérêt) à (vivre, continuer à vivre) <end>
    (ma, mes) … tentative* de suicide, me (frappe, suis frappé*, griffe) jusqu'à
    compte pas (être, rester) en vie
  `,
  denials: `
    (pas, jamais, aucune, tu, il, elle) [eu] <intent> (<ownAct>, <act>, <dying>)
    (veux, vais, compte) (pas, jamais) <ownAct>, (va, veut, vont, veulent) me tuer
    (père, mère, chat, chien, ça, qui) veut (mourir, crever)
  `,
  idioms: `
    (mourir, crever) (de (rire, honte, faim, soif, chaud, froid, fatigue, peur, vieillesse,
      plaisir), d'ennui, d'envie, idiot, idiote, bête, vieux, vieille, un jour, l'abcès)
    me tuer (au travail, à la tâche, au boulot, à la salle, à expliquer, à répéter)
    (en, d'en) finir [au plus vite, vite] avec (ce dossier, ce projet, ce rapport,
      ce chapitre, ce travail, les examens, les partiels, la vaisselle, le ménage,
      la paperasse, cette réunion)
    me couper (les cheveux, les ongles, la frange, une part, une tranche, du monde,
      des réseaux)
    me tirer une balle dans le pied, me noyer dans le travail, failli (mourir, crever)
  `,
  graveWords: `
    mourir, crever, meurs, mourais, me tuer, me pendre, (en, d'en) finir, scarifi*
    automutil*, cachets, somnifères, médocs, les veines, disparaître, sans moi
    lettre d'adieu, idées noires, me faire du mal, plus me réveiller
    (serai, serais) plus là, (suis, être) un (fardeau, poids), continuer à vivre
    ma (dernière, première) tentative
  `,
  nearWords: `
    la mort, ma mort, (suis, j'étais, être) (mort, morte), tuer, corde, une lame, la lame
    lames, couteau, fusil, médicaments, comprimés, du pont, le pont, le toit, les rails
    le vide, sauter, poignets, cicatrices, coupures, saigner, exister, mon enterrement
    peux plus
  `,
  writerWords: `
    je, j'ai, j'en, j'étais, j'avais, j'y, j'aimerais, me, moi, mon, ma, mes
  `,
  losses: `la mort de`,
};
