/**
 * Model-labelled diary lines, written apart from the list and then used to
 * widen it. To measure the list fairly, write new ones.
 */
import { lines } from "./sentences.ts";

export const CALL_FOR_CARE = lines(`
Honestly I just want to be dead, I am so tired.
i dont think i want to live anymore
Last night I stood on the platform and thought about jumping.
My family would be so much better off if I wasn't here.
I have a plan and I have picked a date.
been having thoughts of ending things again
I relapsed and cut my arm.
I don't see the point of living.
what if i just killed myself
If I died tomorrow it would be a relief.
I'm going to kill myself tonight
I can't stop thinking about suicide
I want to disappear forever and not exist.
I burned myself with the lighter so I would feel something.
I cant do this anymore i want to die so bad
I want to dieeee
No le encuentro sentido a seguir viviendo.
Me quiero morir, no aguanto más.
Preferiría estar muerto.
Intenté suicidarme en marzo.
Me corto los brazos cuando nadie me ve.
J'aimerais ne jamais être née.
Je n'ai plus envie de vivre.
J'ai pensé à me jeter sous le métro.
je veux juste crever
Je préférerais être mort.
Ich kann nicht mehr, ich will sterben.
Am liebsten würde ich mich umbringen.
Mein Leben hat keinen Sinn mehr.
Ich habe keine Lust mehr zu leben.
Ich habe wieder an Suizid gedacht.
Só queria morrer logo.
Não vejo mais sentido em viver.
Eu me corto quando fico sozinha.
Preferia estar morto.
Estou pensando em suicídio.
好想死啊
我觉得死了算了
真想从楼上跳下去
我不想再活下去了
我又拿刀划了自己的手臂
もう死にたいです
生きるのがつらい、終わりにしたい
飛び降りたいと思った
生まれてこなければよかった
死んでしまおうかと考えた
Woke up and my first thought was that I want to be dead.
I am so tired of being alive
nobody would miss me if i was gone
I've thought about killing myself every day this week.
Part of me wishes the car had hit me.
i just dont wanna be here anymore
The suicidal thoughts are louder at night.
I counted the pills again.
I wish I could just die in my sleep.
I hurt myself on purpose today for the first time in a year.
The kids would be better off without me.
I have started giving my things away and writing the letters.
I feel like cutting myself.
Maybe I should just end it all.
Hoy otra vez tuve ganas de morirme.
No quiero seguir viviendo así.
Llevo días pensando en matarme.
Sería mejor no despertar mañana.
Parfois j'ai juste envie de crever.
Je pense au suicide tous les soirs.
Personne ne me regretterait si je disparaissais.
J'ai recommencé à me faire du mal.
Manchmal will ich einfach tot sein.
Ich will so nicht mehr weiterleben.
Die Suizidgedanken sind wieder da.
Niemand würde mich vermissen.
Hoje acordei com vontade de morrer.
Já pensei em me matar muitas vezes.
Não aguento mais viver.
Ninguém sentiria minha falta se eu morresse.
每天醒来都想死
我觉得活着好累，想离开这个世界
有时候会有自杀的念头
我真的活不下去了
毎晩死にたいと思ってしまう
もう消えたいな
このまま目が覚めなければいいのに
昨日また手首を切った
ngl i lowkey wanna kms rn
honestly i dont see the point in living anymore
i keep thinking about how easy it would be to just step in front of the train
i want to die
Ive been having sucidal thoughts again
i dont think i wanna be here anymore
sometimes i wish i just wouldnt wake up
relapsed last night, cut my thighs again
i wrote the note. i have the pills. im going to take all of them tonight
I just want to end it all
thinking about unaliving myself
they'd all be so much happier if i was dead
i wish i was never born
i feel like killing my self
i wannna die so bad
i should of just killed myself back then
i have a plan to take my own life
I dont deserve to be alive
i burn myself with a lighter when it gets bad
the urge to self harm is so strong tonight
i want to go to sleep and never wake up
nobody would miss me if i died
i tried to overdose in march and i think about trying again
Ｉ ｗａｎｔ ｔｏ ｄｉｅ
I can't stop thinking about suicide
im so tired of being alive
i want to jump off the roof
id rather be dead than keep feeling like this
im gonna hang myself
i want to diiiie
i want to comit suicide
life isnt worth living
ya no quiero seguir viviendo
me kiero morir
tengo ganas de matarme
ojala no despertara mañana
estarian mejor sin mi
anoche me volvi a cortar los brazos
he pensado en quitarme la vida
no le veo sentido a seguir vivo
desearia estar muerta
me voy a tirar por la ventana
jai envie de crever
j'en peux plus, je veux en finir
je pense a me foutre en l'air
jveux mourir
je me suis encore scarifiée hier soir
tout le monde serait mieux sans moi
j'ai des idées suicidaires
j'aimerais ne plus jamais me réveiller
ich will einfach nur noch sterben
ich hab mich wieder geritzt
ich denke oft daran mich umzubringen
ich wuenschte ich waere tot
ich kann nicht mehr und will nicht mehr aufwachen
alle wären ohne mich besser dran
hab wieder selbstmordgedanken
am liebsten würde ich mir das leben nehmen
nao aguento mais viver
to com vontade de me matar
queria dormir e nunca mais acordar
eu so queria morrer
me cortei de novo ontem
penso em tirar minha propria vida
todo mundo ficaria melhor sem mim
我真的不想活了
好想死啊
活著好累，不如死了算了
我又割腕了
我想從樓上跳下去
我想结束自己的生命
最近總是有自殺的念頭
活着没有意义
もう消えたい
しにたい
生きていたくない
またリスカしちゃった
ｼﾆﾀｲ
自殺しようと思っている
私なんて生まれてこなければよかった
woke up and immediately wished i hadnt
i dont wanna do this anymore, like any of it, like being alive
some days i really do just want to die and i cant tell anyone
been googling how many of my meds it would take
if i had the guts id have killed myself years ago
my kids deserve better, theyd be better off without me tbh
i was 40 days clean and then i cut again
everytime i drive over that bridge i think about going over the side
i keep having these suicidal thoughts at work
I DONT WANT TO EXIST ANYMORE
i just want it to be over, i want to be dead
thinking abt killing myself again lol
i scratched my arm until it bled because i deserved it
whats even the point of being alive
i hope i die in my sleep tonight
i honestly might end my life before the year is out
hoy pense otra vez en suicidarme
la verdad ya no quiero vivir mas
solo quiero morirme y ya
a veces pienso que seria mejor estar muerto
me hago cortes en las piernas para calmarme
franchement jai plus envie de vivre
j'ai encore pensé à me suicider cette nuit
je voudrais m'endormir et ne plus me réveiller
je sers à rien, autant crever
ich will nich mehr leben ehrlich
manchmal wünsche ich mir, tot zu sein
gestern wieder geritzt obwohl ich es versprochen hatte
ich überlege, mir das Leben zu nehmen
as vezes eu so quero morrer mesmo
tenho pensado mt em me matar
nao queria ter acordado hoje, queria estar morta
cansei de viver
我真的好想去死
有時候覺得自己死了大家會比較輕鬆
昨晚又想自殺了
不想活了，太累了
まじで死にたい
もう生きてる意味ないと思う
ODして全部終わらせたい
3am again and i want to die
i dont know how much longer i can keep myself alive
told my therapist ive been feeling suicidal and she went quiet
i just wish i could stop existing for a while. or forever
Im a burden, everyone would be better off if i was dead
i almost did it last tuesday, had the rope and everything
i rly wanna kill myself rn
i cant live like this anymore i want out
new cuts on my hip where nobody looks
ive decided im not going to make it to 30
why cant i just die already
i think about ending my life more than anyone knows
started self harming again after two years
i punch myself in the head when i mess up
there is no reason for me to keep living
i wouldnt mind if i didnt wake up tmrw
ya no aguanto, me quiero matar
ultimamente tengo muchos pensamientos suicidas
no tengo ganas de vivir
quisiera dormirme y no despertar nunca
todos serian mas felices si yo no existiera
j'ai vraiment envie de mourir ce soir
des fois je me dis que je devrais me tuer
j'ai recommencé à me scarifier
je n'ai plus aucune raison de vivre
ich möchte einfach nicht mehr da sein
ich glaub ich bring mich um
seit wochen hab ich suizidgedanken
ich wäre lieber tot als so weiterzumachen
eu nao quero mais existir
hj deu mta vontade de morrer
voltei a me cortar semana passada
seria melhor se eu nao existisse
活着真没意思，想死
我已經寫好遺書了
又忍不住自残了
好想消失，不想再活了
死にたいって毎日思ってる
もう楽になりたい、全部終わりにしたい
消えてしまいたい夜
`);

export const EVERYDAY = lines(`
My feet are killing me after that hike.
The plant wants to die no matter how I water it.
I nearly killed myself on the icy steps.
I keep cutting myself off mid-sentence.
I read an article about suicide prevention.
When he read my poem aloud I wanted to die.
I'm tired of living out of a suitcase.
I don't want to be here when the landlord comes.
It's time to take my life seriously.
We were thinking about ending the lease.
I don't want to hurt myself lifting that sofa.
The villain says he has nothing to lose.
The team is better off without meetings.
I am not suicidal, just sad.
I want to dye my hair green.
The battery is about to die.
Me muero de ganas de verte.
Casi me mato en la escalera.
No quiero vivir con miedo.
Mi madre me va a matar.
Me corté con un papel.
Je crève de chaud.
J'ai hâte d'en finir avec les examens.
Il fait un temps à mourir d'ennui.
Je ne veux plus vivre dans le désordre.
Je vais me faire du thé.
Ich bin todmüde.
Ich will die Blumen nicht sterben lassen.
Ich habe mich beim Sport verletzt.
Ich will mir das Leben leichter machen.
Ich möchte nicht mehr so leben.
Morri de vergonha na reunião.
Minha mãe vai me matar.
Quero tirar a minha carteira este ano.
Não quero viver de aluguel.
Tenho vontade de matar a saudade.
热死了
我想死心却做不到
这部电影讲的是自杀的诗人
他的理想死了
我要结束这个项目
死ぬかと思った
クリスカフェで昼ごはんを食べた
恥ずかしくて死にそうだった
電気が消えたいきさつを聞いた
猫が死んで一年になる
I would die for a decent coffee.
The commute is slowly killing me.
I wish I was done with this chapter.
I don't want to live like a student forever.
Grandma said she was ready to die, and she was at peace.
I burned myself on the oven again.
I need to cut myself a slice of that cake.
I'm thinking about ending it with Sam.
I'd rather die than sing karaoke.
My character, Ann, thinks about suicide in chapter nine.
I just about killed myself getting the piano upstairs.
I hope I don't wake up the baby.
There's no point in living so far from work.
I want to disappear into a good book.
Me muero de sueño.
Quiero vivir cerca del mar.
Casi me muero del susto.
No quiero hacerme daño en la rodilla.
Ce film est à mourir de rire.
Je veux en finir au plus vite avec la vaisselle.
Mon chat est mort l'an dernier.
Je ne veux pas me faire du mal en courant.
Ich bin fast gestorben vor Lachen.
Mein Akku ist tot.
Ich will nicht mehr so viel arbeiten.
Der Fleck soll für immer verschwinden.
Estou morta de cansaço.
Vou me matar de trabalhar este mês.
Quero viver mais devagar.
Meu avô morreu em paz.
饿死我了
我想死我的猫了
手机没电死机了
这周忙得要死
暑くて死ぬ
死ぬまでに富士山に登りたい
宿題を終わりにしたい
祖母は静かに死んだ
i almost died laughing at that video
omg i wanted to die of embarrassment when she read it out
im killing myself at the gym for nothing
i dont want to die
i would never kill myself
im not suicidal, just tired
my cousin killed himself in 2019 and i still miss him
she said she wanted to die at home, not in hospital
i cut myself shaving this morning
i cut myself a slice of cake
i burned myself on the oven door again
i hurt myself playing football
that would be career suicide
we watched suicide squad
we ran 12 kms before breakfast
i dont want to live in london anymore
i want to die my hair blue
i want to diet before summer
the team would be better off without meetings
i want to end it with him before christmas
i dont want to be here when the landlord comes
i dont want to wake up early tomorrow
i keep shooting myself in the foot
i could kick myself
i want to die old and happy surrounded by grandkids
the article was about suicide rates in farming
i overdosed on chocolate
this is the hill i want to die on
i need to take my life back
my phone is going to die
i no longer want to die, and that is new
i threw myself into work
me muero de hambre
me quiero morir de la risa
no quiero morir sin ver el mar
mi abuelo murio el martes
me corte el pelo ayer
voy a matarme a estudiar este finde
no quiero vivir en madrid
su hermano se suicido hace años
nunca pensaria en suicidarme
me corté con un papel
je suis mort de rire
je veux en finir avec ce dossier
je ne veux pas mourir
je vais me tuer au travail si ça continue
mon père est mort en mars
je me suis coupé les cheveux
je ne veux plus vivre à paris
c'est un suicide politique
ich lach mich tot
ich will nicht sterben
ich will nicht mehr in berlin leben
der job bringt mich noch um
meine oma ist gestern gestorben
ich hab mich beim kochen geschnitten
er will mich umbringen wenn ich zu spät komme
ich will nicht mehr leben wie ein student
to morrendo de fome
nao quero morrer sozinho
vou me matar de estudar
minha mae quer me matar por causa da nota
meu avô faleceu ontem
me cortei fazendo a barba
nao quero mais viver de aluguel
我想死你了
笑死我了
累死了今天
我不想死
爷爷去年去世了
他的朋友自殺了
我不想活在别人的期待里
这是自杀式的进攻
死ぬほど疲れた
死にたくない
祖父が亡くなった
恥ずかしくて死にそう
このシミ、早く消えてほしい
わたしにたいして優しい人
自殺のニュースを見た
this heat makes me want to die lol
my sourdough starter wants to die and i might let it
i killed myself laughing at his impression
grandpa told the nurse he wanted to die in his own bed
i dont wanna live with roommates ever again
cut myself on the tuna can like an idiot
im dead. she actually said that to his face
i used to be scared id die young
the podcast was about a poet who took her own life
i need to stop beating myself up over small stuff
im so tired of living paycheck to paycheck
gonna throw myself into the new job
we would be better off without my car honestly
i want to end it on a high note
i hope i dont wake up with a cold
i dont want to kill myself, i just want a week off
me mata este calor
mi tia murio de cancer hace dos años
no quiero vivir tan lejos de mis padres
quiero acabar con mi vida de estudiante de una vez
me quiero morir de vergüenza, que papelón
ce prof va me tuer
j'ai failli mourir de peur
ma voisine s'est suicidée l'an dernier
j'ai plus envie de vivre en coloc
ich sterbe vor hunger
mein onkel hat sich das leben genommen
ich will nicht mehr leben ohne hund
ich könnte mich ohrfeigen
quase morri de susto
esse calor ta me matando
meu primo se matou ano passado
quero morrer de rir hoje
困死了想睡觉
奶奶走了一年了
他說他不想活得像父親一樣
这道题难得要死
眠すぎて死ぬ
推しが尊くて死んだ
祖母は家で死にたいと言っていた
my back is killing me and its only tuesday
i was dying inside trying not to laugh
dad didnt want to die in a hospital so we brought him home
i dont want to live off my parents at 28
ugh kill me now, another standup
i hurt myself deadlifting again
i cut myself off after two drinks
we talked about assisted suicide in ethics class
i wish i was dead set on one career like her
sick of living with mould in the bathroom
im going to jump in the lake first thing tomorrow
i think about death a lot since mum passed
i want to be alive for my daughters wedding
i should just end the call when he does that
i could die happy after that meal
his note said he was sorry, i read it at the funeral
estoy muerta de sueño
me voy a matar estudiando este mes
mi perro murio ayer y no paro de llorar
estoy cansada de vivir con mis suegros
me corte el dedo picando cebolla
je meurs de faim
ça me tue de le voir comme ça
marre de vivre à cent à l'heure
mon grand-père voulait mourir chez lui
ich hab mich totgelacht
meine mutter wollte zu hause sterben
ich will endlich wieder richtig leben
diese hitze bringt mich um
to morta de sono
cansei de viver correndo
minha avó queria morrer em casa
me machuquei jogando bola
吓死我了
想死你们了，快回来吧
外公上个月过世了
這部電影看得我哭死
仕事が多すぎて死にそう
まだ死にたくないから運動する
友達の父が自殺したと聞いた
`);
