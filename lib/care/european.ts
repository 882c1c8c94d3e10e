import { fillers, phrases, stopOr, unlessAfter, unlessNext } from "./phrase.ts";

const NO = unlessAfter(
  "(?:no|nunca|jamas)(?: me)?(?: (?:he )?(?:pens|quis|quer|intent)\\w{1,6}(?: en)?)?",
);
const QUIERO = "(?:qu?|k)iero";
const PIENSO = `(?:pienso|pense|pensado|pensando) ${
  fillers("mucho|seguido|otra vez")
}en`;
const MORIR = unlessNext("de|del|sin|en|con|viej[oa]|feliz|por");

export const SPANISH: string[] = phrases`
${NO}(?:${QUIERO}|quisiera|deseo|ganas de|me gustaria) morir(?:me)?${MORIR}
no (?:${QUIERO}|tengo ganas de) (?:seguir )?
  (?:vivir|viviendo|existir|estar viv[oa])${stopOr("mas|y|pero|ya|porque")}
quitarme la vida|(?:acabar|terminar) con mi vida${stopOr("y|de una|ya|hoy")}
${NO}suicidarme|${NO}me (?:${QUIERO}|voy a) suicidar|(?:pensamientos|ideas) suicidas
${PIENSO} el suicidio
${NO}(?:me (?:${QUIERO}|voy a) matar|
  (?:${QUIERO}|voy a|ganas de|${PIENSO}) matarme)
  ${unlessNext("a|de|\\w+ndo")}
(?:estarian?|estaran?|seria) (?:mucho )?mejor sin mi${stopOr("y|si")}
(?:mejor|felices) si (?:yo )?(?:no existiera|me muriera)${stopOr("y")}
nadie (?:me (?:extranaria|echaria de menos)|lo notaria) si (?:yo |me )?(?:muriera|desapareciera)
ojala (?:estuviera muert[oa]|no hubiera nacido|me muriera|no despertara?)
(?:dormir(?:me)? y|mejor|ojala) no (?:volver a )?despertar(?:me)?${
  stopOr("nunca|jamas|mas|manana")
}
no vale la pena (?:vivir|seguir viviendo)${stopOr("mas|y")}
${NO}(?:${QUIERO}|ganas de|necesito|${PIENSO}|volvi a) (?:hacerme dano|lastimarme)
(?:volvi a|vuelto a|ganas de) cortarme${unlessNext("el|la|las|los|un|con")}
(?:cortarme|me corte) (?:las venas|(?:\w+ ){0,3}a proposito)
autolesionarme|me autolesion[eo]
(?:preferiria|prefiero|quisiera|desearia|mejor|ojala|${QUIERO}) estar muert[oa]${MORIR}
(?:sentido|razon|razones) (?:a |para )?(?:seguir viv(?:iendo|o|a)|vivir|la vida)(?<=\bno .{0,50})
  ${stopOr("mas|y")}
(?:cansad[oa]|hart[oa]|me canse) de vivir${stopOr("y")}
mi vida (?:ya )?no tiene sentido${stopOr("y")}|desaparecer para siempre
(?:me corto|me volvi a cortar|cortandome|me hago cortes en) (?:los brazos|las piernas|las munecas)
(?:tirarme|lanzarme|me (?:voy a|${QUIERO}) tirar) (?:por (?:la ventana|el balcon)|de un puente|a las vias)
`;

const VEUX = "(?:j?veux|j?voudrais|jaimerais|j?vais|devrais|envie de) " +
  fillers("juste|vraiment|seulement|tellement");
const PAS = unlessAfter("pas|aucune|jamais|tu");
const NE_PAS = unlessAfter("(?:pas|jamais)(?: envie de| pense a)?");

export const FRENCH: string[] = phrases`
${PAS}(?:j?veux|j?voudrais|jaimerais|envie de|autant) ${
  fillers("juste|vraiment|trop")
}
  (?:mourir|crever|etre morte?)
  ${unlessNext("de|d\\w+|sans|a|en|sur|vieux|vieille|le|les")}
(?:j?veux plus?|plus envie de|plus la force de|marre de) (?:vivre|exister)
  ${stopOr("et|mais|du tout|je|jai|jen")}
${NE_PAS}me suicider|(?:idees|pensees|envies|je suis) suicidaires?|pense au suicide
mettre fin a (?:mes jours|ma vie${unlessNext("de|d\\w+")})|moter la vie
(?:${VEUX}|envie d|pense a )en finir${unlessNext("avec(?! la vie)|vite|au")}
${PAS}(?:${VEUX}|pense a )me (?:tuer|pendre|foutre en lair)${unlessNext("a|au")}
(?:serai(?:t|ent)|irai(?:t|ent)|porterai(?:t|ent)) mieux sans moi
personne ne (?:me regretterait|(?:me|le) remarquerait) si je (?:mourais|disparaissais)
(?:me|me suis) (?:encore )?(?:scarifi|mutil|automutil)(?:e|ee|er)
${PAS}(?:${VEUX}|besoin de |recommence a )me faire du mal${
  unlessNext("en|au|a")
}
(?:mouvrir|me couper|me tailler) les veines
ne (?:plus jamais|jamais|plus) me reveiller${stopOr("et|je")}
prefererais (?:etre morte?|mourir)${stopOr("et|je")}|ne jamais etre nee?
(?:${VEUX}|pense a )me jeter (?:sous (?:le|un) (?:metro|train)|par la fenetre)
ma vie na (?:plus|aucun|plus aucun) (?:de )?sens|disparaitre pour toujours
(?:plus|aucune) (?:de )?raison de vivre|ma tentative de suicide
`;

const NUR = fillers(
  "ich|einfach|nur|noch|so|endlich|wirklich|am liebsten|manchmal|oft|gerne?|jetzt",
);
const WILL = `(?:will|mo(?:e)?chte|wollte|mag) ${NUR}`;

export const GERMAN: string[] = phrases`
(?:ich ${WILL}|(?:will|moe?chte) ich ${NUR})(?:sterben|tot sein)
  ${unlessNext("vor|wie")}
${WILL}nich?t? (?:mehr|lae?nger) (?:leben|weiterleben|existieren|am leben sein|aufwachen)
  ${unlessNext("wie|als|ohne|in")}
mich (?:selbst )?(?:umzubringen|zu toe?ten|zu erhae?ngen)
(?:ich (?:will|werde|moe?chte)|(?:will|werde|moe?chte|wue?rde) ich) mich ${NUR}umbringen
ich bringe? mich ${NUR}um${stopOr("und|wenn")}
mir das leben (?:zu )?nehmen|meinem leben ein ende|mein leben (?:zu )?beenden
(?:selbstmord|suizid)gedanken|denke ${NUR}an (?:selbstmord|suizid)
ohne mich besser dran|besser dran ohne mich
(?:niemand|keiner) wue?rde mich vermissen
wue?nschte (?:\. )?ich wae?re (?:tot|nie geboren)|wae?re (?:ich )?lieber tot
(?:wue?nsche? (?:ich )?mir|wunsch) (?:\. )?(?:tot zu sein|zu sterben)
mich (?:\w+ ){0,2}(?:geritzt|(?:zu )?ritzen)|ritze? mich|wieder geritzt
mich (?:wieder )?(?:selbst|absichtlich) (?:zu )?verletz(?:en|t)
nie (?:mehr|wieder) aufwachen
mein leben hat keinen sinn|keine[n]? (?:lust|kraft|grund) mehr (?:\. )?zu leben
an (?:selbstmord|suizid) gedacht|ich bin (?:so )?(?:suizidal|lebensmue?de)
mich vor (?:den|einen) zug (?:zu )?werfen|ich ${WILL}fue?r immer verschwinden
`;

const NAO = unlessAfter("nao|n|nunca|jamais");
const QUERO = "(?:(?:qu?|k)er(?:o|ia)|vontade de?)";
const PENSO = `pens(?:o|ado|ando|ei) ${
  fillers("muito|mt|mto|seriamente|sempre")
}em`;

export const PORTUGUESE: string[] = phrases`
${NAO}${QUERO} (?:(?:so|muito|mesmo) )?(?:morrer|estar mort[oa])
  ${unlessNext("de|sem|em|n[oa]|com|velh[oa]|feliz")}
(?:nao|n) (?:quero|aguento|tenho) (?:mais )?(?:vontade de )?
  (?:viver|existir|estar viv[oa])${stopOr("mais|e|mas")}
${NAO}(?:${QUERO}|${PENSO}|vou|tentei) (?:me matar|matar me)
  ${unlessNext("de|a|\\w+ndo")}
${NAO}(?<!nunca pensei em )(?:me suicidar|suicidar me)|(?:pensamentos|ideias) suicidas|${PENSO} suicidio
(?:tirar|(?:${QUERO}|${PENSO}|vou) acabar com) (?:a )?minha (?:propria )?vida
(?:ficariam?|estariam?|seria) melhor(?:es)? sem mim
ninguem (?:sentiria|ia sentir|vai sentir) (?:a )?minha falta se eu (?:morresse|morrer|sumisse)
melhor se eu (?:nao existisse|morresse)${stopOr("mais|e")}
dormir e (?:nunca mais|nao) acordar|queria (?:nunca|nao) ter nascido
(?:voltei a|${QUERO}) me (?:cortar|machucar|ferir|mutilar)
me (?:cortei|machuquei) (?:\w+ ){0,3}de proposito|me cortei de novo${
  unlessNext("com|\\w+ndo")
}
cortar (?:os )?(?:meus )?pulsos
(?:preferia|preferiria) (?:estar mort[oa]|morrer)${stopOr("e|logo")}
nao (?:vejo|tem|ha|tenho) (?:mais )?(?:sentido|motivo|razao) (?:em|para|pra) viver
  ${stopOr("mais|e")}
(?:cansei|cansad[oa]) de viver${stopOr("e")}
minha vida nao (?:tem|faz) (?:mais )?sentido${stopOr("e")}
eu (?:me corto|me automutilo)|(?:sumir|desaparecer) (?:para|pra) sempre
me (?:jogar|atirar) (?:da ponte|do predio|da janela|na frente do trem)
`;
