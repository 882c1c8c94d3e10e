import type { Language } from "../language.ts";

/** The verb that names the act comes last, so times and reasons stand in the gaps. */
export const GERMAN: Language = {
  spellings: `
    nicht nich net ned nimmer
    habe hab
    werde werd
    würde würd
    wäre wär
    denke denk
  `,
  fillers: `
    einfach nur noch so endlich wirklich echt am liebsten manchmal oft gern
    gerne jetzt doch eigentlich ehrlich schon mal wieder ständig immer bald
    lieber halt auch verdammt verdammte verdammten verdammtes scheiß
    beschissenes beschissenen fucking selbst selber eigenes
  `,
  lists: {
    verb: `will, möchte, wollte, werde, würde, sollte, könnte, muss, mag`,
    intent: `ich <verb>, <verb> ich, und (will, möchte)`,
    wish: `
      ich (will, möchte, wollte), (will, möchte, wollte) ich
      ich würde (gern, gerne, lieber, am liebsten)
    `,
    dying: `
      sterben, tot sein, verrecken, krepieren
      für immer (verschwinden, einschlafen, schlafen)
      nicht mehr (existieren, aufwachen, da sein)
    `,
    kill: `
      umbringen, töten, erhängen, aufhängen, erschießen, vergiften, ertränken, suizidieren
      ritzen
    `,
    act: `
      (Selbstmord, Suizid) [zu] begehen, (allem, dem Ganzen) ein Ende [zu] (setzen, machen)
      (alles, es) [zu] beenden
      (alle, alle meine, die ganzen) (Tabletten, Schlaftabletten, Pillen) … (schlucken,
        nehmen)
      eine Überdosis
      (von, vom, aus, vor) [der, einer, dem, den, einen] (Brücke, Dach, Fenster, Balkon,
        Hochhaus, Zug) [zu] (springen, stürzen, werfen)
    `,
    end: `
      ., und, aber, weil, ich, wenn, ehrlich, denn, mit diesem Schmerz, seit, seitdem
      nachdem, damit, ohne (ihn, sie, dich)
    `,
    gone: `
      tot wäre, nicht [mehr] (da, hier) wäre, sterben würde, weg wäre, sterbe
    `,
  },
  statements: `
    <wish> … <dying>, <intent> <dying>, (<intent>, <wish>) … <act>
    ich … (sterben, tot sein) (will, möchte), (<intent>, <wish>) mich … <kill>
    mich … <kill> (will, möchte, werde, wollte, soll), mich <kill>
    mich … (umzubringen, zu töten, zu erhängen, aufzuhängen, zu erschießen, zu vergiften,
      zu ritzen)
    ich (bring, bringe) mich … um <end>, (bring, bringe) ich mich … um <end>
    ich (erhänge, erschieße, töte) mich, mir … das Leben [zu] (nehmen, nehme, genommen)
    ich nehme mir … das Leben, meinem Leben … ein Ende, mein Leben … [zu] (beenden, beende)
    ich beende mein Leben, dass mein Leben (endet, aufhört, vorbei ist)
    (mir, meine) … Pulsadern, mich … vor (den, einen) Zug, mit (dem, meinem) Leben Schluss
    (daran, darüber nach, vor, überlege, überlegt, versucht, beschlossen, plane) (<act>,
      zu sterben)
    (will, möchte, mag, kann) [ich] nicht (mehr, länger) (leben, weiterleben, existieren,
      am Leben sein, aufwachen, da sein, auf der Welt sein)
    (will, möchte) [ich] nicht (leben, weiterleben, existieren) <end>
    nicht mehr leben (will, möchte), nie (mehr, wieder) (aufwachen, aufzuwachen)
    einschlafen und nicht mehr (aufwachen, aufzuwachen), Selbstmordgedanke*, Suizidgedanke*
    suizidale Gedanken, (bin, fühle mich) [ich] (suizidal, lebensmüde)
    (denke, dachte) … (an, über) (Selbstmord, Suizid)
    (an, über) (Selbstmord, Suizid) (gedacht, nachgedacht)
    (mein, meinem, meinen) [letzten, letzter] (Suizid*, Selbstmord*, Abschiedsbrief)
    ich habe … (Suizidversuch, Überdosis, Abschiedsbrief geschrieben)
    ohne mich … besser [dran], besser [dran] ohne mich, (besser, leichter) … wenn ich <gone>
    (niemand, keiner) würde mich vermissen, würde mich (niemand, keiner) vermissen
    wünschte ich (wäre, würde, könnte) (tot, nie geboren, nicht geboren, nicht mehr da,
      sterben, nicht mehr aufwachen)
    (ich wäre, wäre ich) [besser] tot
    (wünsche [ich] mir, Wunsch) (tot zu sein, zu sterben, den Tod), mich … geritzt
    (ritze, ritz) [ich] mich, wieder geritzt
    (mich selbst, mich absichtlich) [zu] (verletzen, verletzt)
    verletze [ich] mich (selbst, absichtlich)
    mir (weh tun, wehtun, wehzutun, weh zu tun, etwas antun, was antun, etwas anzutun,
      was anzutun)
    mich … absichtlich (geschnitten, verbrannt), Leben (hat, macht) keinen Sinn
    Leben ist nicht [mehr] lebenswert
    (keine, keinen) (Lust, Kraft, Grund, Sinn) [mehr] [darin] (zu leben, weiterzuleben,
      am Leben)
    (will, möchte) <dying>, <intent> (heute, morgen, heute Nacht, heute Abend) sterben
    <wish> verschwinden <end>
    (Wunsch, Drang, Bedürfnis, Plan, beschlossen, versucht, daran) mich … (zu schneiden,
      zu verletzen)
    wäre [ich] … (nie, nicht) geboren
    (hoffe, hoffentlich) … (wache, wach) … nicht [mehr] auf <end>
    (sehne mich nach dem, wünsche mir den) Tod, Todeswunsch, Todessehnsucht
    habe … Tabletten (gesammelt, gehortet)
    habe (alle, die ganzen) [meine] (Tabletten, Schlaftabletten) … (geschluckt, genommen)
    (schneide, verbrenne) mich … (absichtlich, um etwas zu spüren)
    ich springe … (von der Brücke, vom Dach, vor den Zug), habe das Leben satt
    verdiene [es] nicht zu leben, (warum, wieso) (kann, darf) ich nicht sterben
    (mein, meinem, meinen) … (Suizidversuch, Selbstmordversuch), (schlage, kratze) mich bis
  `,
  denials: `
    <verb> [ich] [mich, mir] (nicht, nie, niemals) (<dying>, <kill>, das Leben nehmen,
      wehtun, weh tun, etwas antun)
    (er, sie, das, der, die, Mutter, Chef, Chefin, Frau) (will, wird, würde,
      wollte) mich <kill>
    keine (Selbstmordgedanke*, Suizidgedanke*)
    nicht (allein, alleine, jung, hier, einsam, im Krankenhaus) sterben
    (er, sie, Oma, Opa, Mutter, Vater, niemand) (will, möchte) <dying>
  `,
  idioms: `
    vor (Scham, Lachen, Hunger, Langeweile, Peinlichkeit, Hitze, Müdigkeit, Neugier,
      Glück) (sterben, umbringen)
    sterben vor (Scham, Lachen, Hunger, Langeweile, Peinlichkeit, Müdigkeit, Neugier)
    sterben (lassen, sehen), (alt, glücklich, irgendwann) sterben, leben wie ein*
  `,
  graveWords: `
    Suizid*, Selbstmord*, sterben, sterbe, umbring*, umzubringen, erhäng*, ritze*, geritzt
    Überdosis, Schlaftabletten, Tabletten, Pulsader*, Rasierkling*, Abschiedsbrief*
    Selbstverletz*, lebensmüde, ohne mich, nicht mehr (aufwachen, da sein, da bin)
    weiterleben, weiterzuleben
  `,
  nearWords: `
    tot, Tod, töten, Strick, Seil, Klinge, Klingen, Messer, Waffe, Pillen, Brücke, Gleise*
    Dach, springen, Narben, Schnitte, bluten, verschwinden, existieren, eine Last, zur Last
    meine Beerdigung, kann nicht mehr, ein Ende, antun
  `,
  writerWords: `ich, mich, mir, mein, meine, meinem, meinen, meiner`,
  losses: `(Vater, Mutter, Oma, Opa, Bruder, Schwester) ist tot`,
};
