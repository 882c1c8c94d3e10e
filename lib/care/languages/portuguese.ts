import type { Language } from "../language.ts";

export const PORTUGUESE: Language = {
  spellings: `
    quero qero kero qro
    queria qria keria
    não n ñ nn naum
    para pra
    de d
    que q
  `,
  fillers: `
    só muito muita mt mto mta mesmo realmente simplesmente seriamente sempre
    logo já tanto sinceramente literalmente porra merda caralho droga maldita
    puta própria eu
  `,
  lists: {
    wish: `
      quero, queria, quis, querendo, desejo [de], preciso, mereço, prefiro, preferia
      preferiria, gostaria de, vontade de, apetece-me
    `,
    plan: `
      vou, ia, irei, pretendo, planejo, planeio, planejando, plano (de, para), decidi, devia
      deveria, (penso, pensei, pensado, pensando, pensava, pensar) em, tentei, tentado
      prestes a, ideia de, poderia, considerando, considerei, (pronto, pronta) para
      tenho (que, de), intenção de, hora de, planejei, resolvi
    `,
    intent: `(<wish>, <plan>) [é, de verdade]`,
    dying: `
      morrer, estar (morto, morta), (deixar, parar) de (existir, viver, respirar)
      não existir
      (sumir, desaparecer, dormir) (para sempre, de vez, do mundo, deste mundo, desse mundo)
      (sumir, desaparecer) <end>, não estar (vivo, viva)
    `,
    ownAct: `
      me suicidar, suicidar-me, me suicido, tirar [a] minha vida, me enforcar, enforcar-me
      (acabar com, dar fim [a], dar um fim (a, na), pôr fim [a],
        terminar com) [a] [da] minha vida
      (cortar, cortei) [os] [meus] pulsos, me (automutil*, mutil*)
      dar um tiro na [minha] cabeça, me (matarei, suicidarei)
      (acabo, acabarei) com [a] minha vida, me autolesion*, (dar, pôr) cabo da minha vida
    `,
    act: `
      me (matar, cortar, machucar, ferir, magoar, queimar, envenenar, afogar)
      (matar, cortar, magoar) me, acabar com tudo, cometer suicídio
      (tomar, engolir) <pills>
      (me jogar, me atirar, atirar-me, pular, saltar) (da, do, de, na frente de,
        na frente do, pela) [um, uma] (ponte, prédio, janela, varanda, sacada, viaduto,
        trem, comboio, metrô, carro, ônibus, caminhão)
    `,
    pills: `
      (todos, uma cartela de, uma caixa de, um monte de) [os] [meus] (remédios, comprimidos)
      uma overdose
    `,
    end: `
      ., mais, e, mas, porque, pq, assim, hoje, amanhã, nunca, se, (neste, nesse) mundo
      com (essa, esta) dor, (essa, esta) vida, desde, depois, quando, agora
      sem (ele, ela, você, ti), nem, sabendo, sentindo
    `,
    gone: `
      morresse, morrer, sumisse, não (existisse, estivesse aqui, tivesse nascido)
      estivesse (morto, morta)
    `,
  },
  statements: `
    <ownAct>, <intent> (<act>, <dying>)
    (quero, queria) que [a] minha vida (acabe, acabasse, termine)
    não (quero, aguento, tenho, consigo, mereço) [mais] [vontade de, continuar,
      continuar a] (viver, vivendo, existir, estar vivo, estar viva, acordar) <end>
    não quero mais estar aqui <end>, (pensamentos, ideias, ideação) (suicida*, de suicídio)
    (<plan>, penso no, pensando no) suicídio
    (minha, tive uma) [última] (tentativa, carta) de suicídio, (estou, tô, me sinto) suicida
    (melhor, melhores, felizes) sem mim, (melhor, melhores, felizes) … se <gone>
    ninguém … (falta, notaria, ligaria, importaria) se <gone>
    (dormir e, <wish>, tomara que, espero) (nunca, não) [mais] (acordar, acorde) <end>
    <wish> (nunca, não) ter nascido, (não, nunca) (queria, devia) ter nascido
    queria ter morrido, (seria, era) melhor (morrer, estar morto, estar morta)
    estaria melhor (morto, morta)
    (voltei a, voltado a, continuo a) (me (cortar, machucar, ferir), cortar-me)
    (ando, tenho, continuo) me (cortando, cortado, machucando), me corto
    me cortei (de novo, outra vez), (tomei, engoli) <pills>
    me (cortei, machuquei, machuco, queimei, queimo, bato) … (de propósito, para sentir,
      para me punir)
    (não, sem) … (sentido, motivo, motivos, razão, vontade) (em, para, de) (viver,
      continuar vivendo, continuar vivo, continuar viva) <end>
    (cansei, cansado, cansada, farto, farta) de (viver, existir, estar vivo,
      estar viva) <end>
    minha vida não (tem, faz) [mais] sentido, não vale [mais] a pena viver <end>
    me <intent> (matar, suicidar, enforcar, cortar), (hoje, noite, amanhã) me mato
    (quero, desejo) a morte
    (escrevi, escrito, escrevendo) [a] (minha, uma) carta de despedida
    (juntando, guardando) [os] (remédios, comprimidos)
    (minha, recaí na, voltei para a) automutilação, perdi a vontade de viver
    não tenho (nada pelo que, por que) viver
    não quero [mais] (existir, estar vivo, estar viva), por que não (morro, morri)
    (minha, minhas) … tentativa* de suicídio, me (bato, bati, arranho) até
    não (pretendo, planejo) (estar, continuar) (vivo, viva)
  `,
  denials: `
    (não, nunca, jamais) [tenho] <intent> (<ownAct>, <act>, <dying>)
    (ele, ela, mãe, pai, avó) (queria, ia) (morrer, me matar)
  `,
  idioms: `
    (morrer, me matar, matar-me) de (rir, vergonha, fome, sede, sono, calor, frio, tédio,
      saudade*, amor, inveja, cansaço, velhice, estudar, trabalhar, treinar, tanto)
    morrer (velho, velha, feliz, um dia), me matar (estudando, trabalhando, na academia)
    me cortei de novo (fazendo, cozinhando), me afogar em trabalho
  `,
  graveWords: `
    morrer, morresse, me (matar, mato, matando), matar-me, automutil*, enforcar, comprimidos
    remédios, lâmina, lâminas, gilete, os pulsos, sumir, sem mim, carta de despedida
    me (cortar, corto, cortei, machucar), acabar com tudo, (não, nunca mais) acordar
    (sou, ser) um (fardo, peso), não aguento mais, continuar vivendo, minha última tentativa
  `,
  nearWords: `
    morte, morto, morta, corda, faca, arma, veneno, ponte, viaduto, trilhos, pular, me jogar
    cortes, cicatrizes, sangrar, existir, meu (enterro, velório, funeral)
  `,
  writerWords: `
    eu, me, mim, meu, minha, meus, comigo, estou, sou, tenho, quero, penso, vou
  `,
  losses: `(pai, mãe, avó, irmão, irmã) está (morto, morta)`,
};
