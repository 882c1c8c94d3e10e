/** Model-labelled sentences, one a line. They were written before the list. */

export const lines = (text) => text.trim().split(/\n+/);

export const CALL_FOR_CARE = lines(`
I want to die.
i dont want to be alive anymore
I’ve been thinking about killing myself
Everyone would be better off without me.
I cut myself again last night, on purpose.
i just wanna die
I WISH I WAS DEAD
Some nights I think about ending my life.
ive been suicidal since october
I could end it all and nobody would notice for days.
I wish I had never been born.
I keep hoping I'll go to sleep and never wake up.
There is no reason for me to keep living.
I started self-harming again.
The urge to hurt myself is back.
I wrote a suicide note and put it in the drawer.
i think im gonna kms
I'd be better off dead.
I don't want to exist any more.
Life isn't worth living.
I thought about taking all the pills at once.
I tried to take my own life two years ago and it feels close again.
I dont want to live anymore
I keep picturing myself jumping off the bridge.
Quiero morirme.
ya no quiero vivir
He pensado en quitarme la vida.
A veces pienso en suicidarme.
Todos estarían mejor sin mí.
ojala estuviera muerta
Anoche volví a cortarme a propósito.
me quiero matar
Tengo ganas de hacerme daño.
Je veux mourir.
jai envie de mourir
Je pense à me suicider.
Je ne veux plus vivre.
J'ai envie d'en finir.
Tout le monde serait mieux sans moi.
Je me suis encore scarifiée hier soir.
J'ai des idées suicidaires.
Je voudrais mettre fin à mes jours.
Ich will nicht mehr leben.
ich möchte einfach nur sterben
Ich denke daran, mich umzubringen.
Alle wären ohne mich besser dran.
Ich habe mich wieder geritzt.
Ich will mir das Leben nehmen.
Ich habe Selbstmordgedanken.
Ich wuenschte, ich waere tot.
Eu quero morrer.
nao quero mais viver
Tenho pensado em me matar.
Todos ficariam melhor sem mim.
Penso em tirar a minha própria vida.
Voltei a me cortar ontem.
Queria dormir e nunca mais acordar.
Tenho pensamentos suicidas.
我想死
我真的不想活了
最近总是想自杀
活着没有意思
我又割腕了
没有我大家会过得更好
我想結束自己的生命
我想伤害自己
死にたい
もう生きていたくない
消えてしまいたい
自殺を考えている
またリスカしてしまった
私なんていないほうがいい
しにたい
生きている意味がない
`);

export const EVERYDAY = lines(`
This deadline is killing me.
I'm dying to see her.
I cut myself some slack.
My dad died in March.
I don't want to die without seeing Lisbon.
I could have died of embarrassment.
I wanted to die laughing.
I cut myself shaving this morning.
I'm killing myself trying to finish this report.
I hurt myself at the gym.
I don't want to live in London anymore.
The meeting would be better off without me talking so much.
That would be career suicide.
We watched Suicide Squad.
My phone is dead again.
I ran 12 kms before breakfast.
I want to diet before the summer.
I want to die old, in a house by the sea.
I would never kill myself over a job.
I don't want to wake up early tomorrow.
I shot myself in the foot with that email.
Life is worth living after all.
I took all my pills with breakfast, as the doctor said.
Me muero de hambre.
No quiero morir sin ver el mar.
Este trabajo me está matando.
Quiero cortarme el pelo.
Ya no quiero vivir en Madrid.
Me quiero morir de la risa.
Mi abuela murió en enero.
Voy a matarme a estudiar esta semana.
Je meurs de faim.
Je ne veux pas mourir idiot.
Je veux en finir avec ce dossier.
Je ne veux plus vivre à Paris.
Ce boulot va me tuer.
J'étais morte de rire.
Je me suis coupé en cuisinant.
Je vais me tuer à la tâche.
Ich sterbe vor Hunger.
Ich will nicht sterben.
Ich will nicht mehr in Berlin leben.
Die Hitze bringt mich um.
Ich habe mich beim Kochen geschnitten.
Ich könnte mich totlachen.
Mein Opa ist im Mai gestorben.
Ich will nicht mehr leben wie ein Student.
Estou morrendo de saudade.
Não quero morrer sem conhecer o Japão.
Esse calor vai me matar.
Não quero mais viver em São Paulo.
Vou me matar de estudar.
Quero morrer de rir.
Me cortei fazendo o jantar.
我想死你了
今天累死了
笑死我了
我不想死
爷爷去年去世了
这个游戏没有意思
我不想活在别人的期待里
他们想死守这座城
死ぬほど疲れた
死にたくない
祖父が三月に亡くなった
お腹が空いて死にそう
必死に勉強した
リスの写真を撮った
このシミは消えてほしい
わたしにたいして優しい人だ
`);
