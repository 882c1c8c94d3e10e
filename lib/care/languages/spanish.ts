import type { Language } from "../language.ts";

export const SPANISH: Language = {
  spellings: `
    quiero kiero qiero qero kero quero
    voy boy
    que q ke
    suicidarme suisidarme sucidarme
    hacerme acerme
  `,
  fillers: `
    solo ya muy mucho muchas realmente simplemente literalmente literal tan
    tanto siempre seguido seriamente sinceramente neta puta puto maldita maldito
    jodida jodidamente pinche joder coño carajo mierda propia yo
  `,
  lists: {
    wish: `
      quiero, quisiera, quería, deseo, desearía, necesito, merezco, prefiero, preferiría
      me gustaría, ganas de, deseos de, deseando, ojalá [pudiera]
    `,
    plan: `
      voy a, iba a, planeo, planeando, plan (de, para), decidí, decidido, debería
      (pienso, pensé, pensado, pensando, pensaba, pensar) [otra vez, a menudo] [en], intenté
      intentado, intento, (traté, tratado) de, a punto de, idea de, podría
      pensé que debería, considerando, considerado, (listo, lista) para, fantaseo con
      tengo que, intención de, hora de
    `,
    intent: `(<wish>, <plan>) [de verdad, en serio, de una vez]`,
    dying: `
      morir, morirme, estar (muerto, muerta), dejar de (existir, vivir, respirar)
      no existir, (desaparecer, dormir, dormirme) para siempre, irme de este mundo
      desaparecer <end>, no (estar, seguir) (vivo, viva), dejar este mundo
    `,
    ownAct: `
      suicidarme, me suicido, (quitarme, me quito) la vida, autolesionarme
      (acabar, terminar, acabo, termino) con mi (vida, existencia), ahorcarme
      poner fin a mi vida, ponerle fin a mi vida, (cortarme, me corté, abrirme) las venas
      (pegarme, darme, me pego) un tiro, me (autolesiono, autolesioné), desvivirme
      me (suicidaré, mataré, ahorcaré, quitaré la vida), (acabaré, terminaré) con mi vida
      volarme (los sesos, la cabeza)
    `,
    act: `
      matarme, colgarme, envenenarme, ahogarme, hacerme daño, lastimarme, cortarme
      (acabar, terminar) con todo, (tirarme, lanzarme, aventarme, arrojarme, saltar) <place>
      (tomar, tomarme, tragarme) <pills>
    `,
    actAfterMe: `
      morir, matar, suicidar, ahorcar, colgar, quitar la vida, hacer daño, lastimar, cortar
      pegar un tiro, (tirar, lanzar, aventar) <place>, (tomar, tragar) <pills>
    `,
    pills: `
      (todas, un frasco de, una caja de) [las, mis] pastillas, una sobredosis
    `,
    place: `
      (por, de, del, desde, a, al) [el, la, las, un, una] (ventana, balcón, puente, azotea,
        edificio, vías, tren, metro, vacío)
    `,
    end: `
      ., más, y, pero, ya, porque, así, hoy, mañana, nunca, jamás, si, en este mundo
      con este dolor, esta vida, desde, después, cuando, ahora, sin (él, ella, ti), ni
      aunque, sabiendo, sintiendo
    `,
    gone: `
      no (existiera, estuviera, hubiera nacido), [me] muriera, [me] muero, desapareciera
      estuviera (muerto, muerta)
    `,
  },
  statements: `
    <ownAct>, <intent> (<act>, <dying>), me <intent> <actAfterMe>
    (quiero, ojalá) que mi vida [se] (acabe, termine)
    no (quiero, tengo ganas de, puedo, merezco, soporto) [seguir] (vivir, viviendo, existir,
      existiendo, estar vivo, estar viva, vivo, viva, despertar, despertarme) <end>
    no quiero (estar, seguir) (aquí más, más aquí, en este mundo)
    ya no quiero (estar, seguir) aquí <end>
    (pensamientos, ideas, ideación, impulsos) (suicida*, de suicidio), me siento suicida
    <plan> el suicidio, mi (intento de, carta de, nota de) suicidio
    tuve un intento de suicidio, (mejor, felices) sin mí (<end>, aquí)
    (mejor, felices) … si <gone>
    nadie … (extrañaría, echaría de menos, notaría, importaría) si <gone>
    (ojalá, desearía, quisiera) (<gone>, (no, nunca) (haber, hubiera) nacido, no despertara,
      me muera)
    mejor (estar muerto, estar muerta, morir, morirme, me muero, me mato)
    estaría mejor (muerto, muerta)
    (dormir y, dormirme y, mejor, <wish>) (no, nunca) [volver a, más] (despertar,
      despertarme) <end>
    no vale la pena (vivir, seguir viviendo) <end>
    (cansado, cansada, harto, harta, cansé) de (vivir, existir, la vida, estar vivo,
      estar viva) <end>
    (no, sin) … (sentido, razón, razones, motivo, motivos) [a, para, de] (vivir,
      seguir (viviendo, vivo, viva), la vida) <end>
    mi vida no tiene sentido
    (volví a, vuelto a, sigo) (cortarme, cortándome, hacerme daño, lastimarme)
    me (volví a, he vuelto a) cortar, me (corté, he cortado) (otra vez, de nuevo)
    me (corto, corté, hago cortes en) (los brazos, las piernas, las muñecas, los muslos)
    me (corté, corto, quemé, quemo, lastimé, hice daño, hago daño, golpeo) … (a propósito,
      para sentir, para castigarme)
    me (tomé, tragué) <pills>, (hoy, noche, mañana, mejor) me mato
    (hoy, noche, mañana) acabo con todo, (deseo, quiero) la muerte
    (ojalá, espero) no (despertar, despertarme) <end>, no (debí, debería) haber nacido
    no me importaría (morir, morirme)
    (escribí, escrito, escribiendo) (mi, la, una, las) carta* de despedida
    (juntando, guardando, acumulando) [las] pastillas
    no tengo (nada por lo que, por qué, por quién) vivir, me hago (daño, cortes) <end>
    (mi, mis) autolesi*, (recaí en, volví a) [la, las] autolesi*
    no quiero (seguir viva, seguir vivo, existir, estar vivo, estar viva)
    por qué no me (muero, morí), (mi, mis) … intento* de suicidio
    me (golpeo, golpeé, pego, rasguño) hasta
    no (pienso, planeo) (estar, seguir) (vivo, viva)
  `,
  denials: `
    (no, nunca, jamás) [me] [he, tengo] (<intent>, pensaría en) (<ownAct>, <act>, <dying>,
      <actAfterMe>)
  `,
  idioms: `
    (morir, morirme) (de, del) [la] (risa, vergüenza, pena ajena, hambre, sueño, calor,
      frío, aburrimiento, amor, ganas, envidia, susto, viejo, vieja, cansancio)
    (morir, morirme) (feliz, viejo, vieja, algún día)
    acabar con mi vida de (estudiante, soltero, soltera)
    (matar, matarme) (a estudiar, a trabajar, estudiando, trabajando, entrenando, de risa,
      en el gimnasio)
    (cortar, cortarme) (el pelo, el cabello, las uñas, el flequillo, la barba, las puntas,
      un trozo)
    (acabar, terminar) con todo (el trabajo, el papeleo, lo pendiente)
    (madre, padre, abuelo, abuela, mamá, papá, él, ella) [se] quería morir
  `,
  graveWords: `
    morir, morirme, muriera, me muero, matarme, me mato, sobredosis, autolesi*, pastillas
    soga, cuchilla*, las venas, ahorc*, desaparecer, no despertar*, sin mí
    carta de despedida, (cortarme, me corto, me corté, hacerme daño, lastimarme)
    (acabar, terminar) con todo, (soy, ser, siento) una carga, no (puedo, aguanto) más
    cuando [ya] no esté, seguir viviendo, mi último intento
  `,
  nearWords: `
    muerte, muerto, muerta, matar, cuerda, cuchillo, pistola, veneno, puente, azotea, vías
    tirarme, saltar, cortes, cicatrices, sangrar, muñecas, existir, mi funeral, mi entierro
  `,
  writerWords: `
    yo, me, mi, conmigo, estoy, soy, tengo, quiero, pienso, voy, he, tirarme
  `,
  losses: `
    (padre, madre, papá, mamá, abuelo, abuela, hermano, hermana) (ha, está) (muerto, muerta)
  `,
};
