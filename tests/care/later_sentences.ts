/** Model-labelled, and written after the list, as diary lines with no phrase in mind. */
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
`);
