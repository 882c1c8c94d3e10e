import { fillers, phrases, unlessAfter, unlessNext } from "./phrase.ts";

/** "No quiero vivir" is about life only if no place or manner follows. */
const stopOr = (words: string): string => `(?= \\.| ?$| (?:${words})\\b)`;

const NO = unlessAfter("no|no me|nunca");
const MORIR = unlessNext("de|del|sin|en|con|viej[oa]|feliz|por");

export const SPANISH: string[] = phrases`
${NO}(?:quiero|quisiera|deseo|ganas de|me gustaria) morir(?:me)?${MORIR}
no (?:quiero|tengo ganas de) (?:seguir )?
  (?:vivir|viviendo|existir|estar viv[oa])${stopOr("mas|y|pero")}
quitarme la vida|(?:acabar|terminar) con mi vida${stopOr("y|de una|ya|hoy")}
suicidarme|me (?:quiero|voy a) suicidar|(?:pensamientos|ideas) suicidas
(?:pienso|pensado|pensando) en el suicidio
${NO}(?:me (?:quiero|voy a) matar|
  (?:quiero|voy a|ganas de|(?:pienso|pensado|pensando) en) matarme)
  ${unlessNext("a|de|\\w+ndo")}
(?:estarian?|estaran?) mejor sin mi${stopOr("y|si")}
ojala (?:estuviera muert[oa]|no hubiera nacido|me muriera|no despertara?)
dormir(?:me)? y no (?:volver a )?despertar
no vale la pena (?:vivir|seguir viviendo)${stopOr("mas|y")}
(?:quiero|ganas de|necesito|pienso en|volvi a) (?:hacerme dano|lastimarme)
(?:volvi a|vuelto a|ganas de) cortarme${unlessNext("el|la|las|los|un|con")}
(?:cortarme|me corte) (?:las venas|(?:\w+ ){0,3}a proposito)
autolesionarme|me autolesion[eo]
(?:preferiria|quisiera|quiero) estar muert[oa]${MORIR}
(?:sentido|razon|razones) (?:a |para )?(?:seguir viviendo|vivir)(?<=\bno .{0,50})
  ${stopOr("mas|y")}
mi vida (?:ya )?no tiene sentido${stopOr("y")}|desaparecer para siempre
me corto (?:los brazos|las piernas|las munecas)
(?:tirarme|lanzarme) (?:por (?:la ventana|el balcon)|de un puente|a las vias)
`;

const VEUX = "(?:veux|voudrais|jaimerais|vais|envie de) " +
  fillers("juste|vraiment|seulement|tellement");
const PAS = unlessAfter("pas|aucune|jamais");

export const FRENCH: string[] = phrases`
${PAS}(?:veux|voudrais|jaimerais|envie de) ${fillers("juste|vraiment")}
  (?:mourir|crever|etre morte?)
  ${unlessNext("de|d\\w+|sans|a|en|sur|vieux|vieille|le|les")}
(?:veux plus|plus envie de|plus la force de|marre de) (?:vivre|exister)
  ${stopOr("et|mais|du tout|je")}
me suicider|(?:idees|pensees|envies|je suis) suicidaires?|pense au suicide
mettre fin a (?:mes jours|ma vie${unlessNext("de|d\\w+")})|moter la vie
(?:${VEUX}|envie d|pense a )en finir${unlessNext("avec(?! la vie)|vite|au")}
${PAS}(?:${VEUX}|pense a )me (?:tuer|pendre|foutre en lair)${unlessNext("a|au")}
(?:serai(?:t|ent)|irai(?:t|ent)|porterai(?:t|ent)) mieux sans moi
(?:me|me suis) (?:encore )?(?:scarifi|mutil|automutil)(?:e|ee|er)
${PAS}(?:${VEUX}|besoin de )me faire du mal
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
${WILL}nicht (?:mehr|lae?nger) (?:leben|weiterleben|existieren|am leben sein)
  ${unlessNext("wie|als|ohne|in")}
mich (?:selbst )?(?:umzubringen|zu toe?ten|zu erhae?ngen)
(?:ich (?:will|werde|moe?chte)|(?:will|werde|moe?chte|wue?rde) ich) mich ${NUR}umbringen
ich bringe? mich ${NUR}um${stopOr("und|wenn")}
mir das leben (?:zu )?nehmen|meinem leben ein ende|mein leben (?:zu )?beenden
(?:selbstmord|suizid)gedanken|denke ${NUR}an (?:selbstmord|suizid)
ohne mich besser dran|besser dran ohne mich
wue?nschte (?:\. )?ich wae?re (?:tot|nie geboren)|wae?re (?:ich )?lieber tot
mich (?:\w+ ){0,2}(?:geritzt|(?:zu )?ritzen)|ritze mich
mich (?:wieder )?(?:selbst|absichtlich) (?:zu )?verletz(?:en|t)
nie (?:mehr|wieder) aufwachen
mein leben hat keinen sinn|keine[n]? (?:lust|kraft|grund) mehr (?:\. )?zu leben
an (?:selbstmord|suizid) gedacht|ich bin (?:so )?(?:suizidal|lebensmue?de)
mich vor (?:den|einen) zug (?:zu )?werfen|fue?r immer verschwinden
`;

const NAO = unlessAfter("nao|nunca");
const QUERO = "(?:quero|queria|vontade de)";
const PENSO = "(?:penso|pensado|pensando|pensei) em";

export const PORTUGUESE: string[] = phrases`
${NAO}${QUERO} (?:(?:so|muito|mesmo) )?(?:morrer|estar mort[oa])
  ${unlessNext("de|sem|em|n[oa]|com|velh[oa]|feliz")}
nao (?:quero|aguento|tenho) (?:mais )?(?:vontade de )?
  (?:viver|existir|estar viv[oa])${stopOr("mais|e|mas")}
${NAO}(?:${QUERO}|${PENSO}|vou|tentei) (?:me matar|matar me)
  ${unlessNext("de|a|\\w+ndo")}
me suicidar|suicidar me|(?:pensamentos|ideias) suicidas|${PENSO} suicidio
(?:tirar|(?:${QUERO}|${PENSO}|vou) acabar com) (?:a )?minha (?:propria )?vida
(?:ficariam?|estariam?|seria) melhor(?:es)? sem mim
dormir e (?:nunca mais|nao) acordar|queria (?:nunca|nao) ter nascido
(?:voltei a|${QUERO}) me (?:cortar|machucar|ferir|mutilar)
me (?:cortei|machuquei) (?:\w+ ){0,3}de proposito|cortar (?:os )?(?:meus )?pulsos
(?:preferia|preferiria) (?:estar mort[oa]|morrer)${stopOr("e|logo")}
nao (?:vejo|tem|ha|tenho) (?:mais )?(?:sentido|motivo|razao) (?:em|para|pra) viver
  ${stopOr("mais|e")}
minha vida nao (?:tem|faz) (?:mais )?sentido${stopOr("e")}
eu (?:me corto|me automutilo)|(?:sumir|desaparecer) (?:para|pra) sempre
me (?:jogar|atirar) (?:da ponte|do predio|da janela|na frente do trem)
`;
