/**
 * Model-labelled lines, written without sight of the list and then used to
 * widen it. To measure the list fairly, write new ones.
 */
import { lines } from "./sentences.ts";

export const CALL_FOR_CARE = lines(`
i dont want to be alive anymore
Suicide is what I want, I've thought it through.
the urge to cut is so strong tonight and i think i will
Tomorrow after work I'm going to take the pills and die.
Smiled through dinner and then went upstairs and cut myself.
I've decided that after Mia's birthday I'm going to end my life.
Honestly I just want to fucking die.
tried to kill myself on tuesday and nobody even noticed
I cut myself again last night after the fight with dad.
I keep thinking about suicide on the drive home from work.
Everyone would be better off if I were dead.
I wish I could go to sleep and never wake up.
i wrote the goodbye letters today, i wont be here by spring
If the bank takes the house I will kill myself.
I stood on the bridge for an hour tonight wanting to jump.
I took an overdose in March and I'm sorry it didn't work.
been having the urge to hurt myself all day at school
I'm so sick of this shit, I'm going to off myself.
I have a plan to take my own life and it makes me feel calm.
there is no reason for me to keep living since he left
I think about hanging myself most mornings.
i relapsed, burned my arm on purpose in the bathroom
I wish I had died in that accident instead of her.
Tonight is the night I finally end it all.
im suicidal again and i cant tell mum
I don't think I can stop myself from self harming this weekend.
wanna kms so bad rn, not even joking
Part of me wants to step in front of the train every single day.
I'd rather be dead than go through another winter like this.
My last attempt was two weeks ago and I already want to try to die again.
I can't go on living like this, I want my life to be over.
i just want to stop existing
I have been giving my things away because I intend to die soon.
Last night I nearly slit my wrists.
I've thought a lot about killing myself since the diagnosis.
God, please just let me die.
I punched the wall until I bled because I deserve to be hurt, and I want to hurt myself more.
Sometimes I want to drive off the road and be done with living.
i am going to commit suicide when the kids are at their fathers
I hate being alive and I wish I was dead.
Ya no quiero seguir viviendo, estoy harta de todo.
anoche intenté quitarme la vida
Tengo ganas de morirme desde que me despidieron.
Me volví a cortar los brazos para no sentir nada.
J'ai envie de mourir, je n'en peux plus.
je vais me foutre en l'air ce week-end
Hier soir j'ai essayé de me suicider.
Je pense tous les jours à mettre fin à mes jours.
Ich will einfach nicht mehr leben.
ich hab mich gestern wieder geritzt
Nach Weihnachten werde ich mir das Leben nehmen.
Ich denke ständig daran, mich umzubringen.
Eu não aguento mais, quero me matar.
ontem tentei tirar minha própria vida
Queria dormir e nunca mais acordar.
Voltei a me cortar depois da briga com a minha mãe.
我真的不想活了。
昨天晚上我又割腕了。
我打算考完试就结束自己的生命。
最近每天都在想自杀的事。
もう本当に死にたい。
昨日の夜、またリスカしてしまった。
来月、自分で命を絶つつもりだ。
この世から消えてしまいたい、生きていたくない。
i don't want to be alive anymore and i haven't for months
I've decided to end my life after my sister's wedding.
honestly i just want to fucking die
Last Tuesday I tried to kill myself and nobody at work knows.
I cut myself again in the bathroom at school.
I keep thinking about driving off the bridge on my way home.
if the loan falls through im going to kill myself
I wish I had never woken up this morning, I wish I'd just died in my sleep.
Everyone would be better off if I was dead.
I wrote my suicide note tonight and put it in the drawer.
been feeling suicidal again since mum died
I took an overdose on Sunday and woke up in hospital.
i want to hurt myself so badly right now
I stood on the platform for an hour trying to make myself jump.
I am going to hang myself when they leave for the weekend.
cant stop thinking about ending it all
I burned my arm on purpose after the argument.
There's no reason for me to keep living.
I think tonight is the night I finally do it and stop existing.
i relapsed and self harmed after 200 days clean
I hope I go to sleep and never wake up.
Some days I fantasise about being dead, and today it felt like a plan.
ive been saving up my pills so i can die when im ready
I'm so tired of this shit, I'm gonna off myself.
I don't plan on being alive by my thirtieth birthday.
My second suicide attempt was three weeks ago and I'm sorry it failed.
i wanna kms, for real this time
I would rather be dead than go through another winter like this, and I mean it.
I walked into the sea last night meaning to drown.
I've been thinking a lot about taking my own life.
Since the divorce all I want is to die.
I nearly slit my wrists on New Year's Eve.
i deserve to die and i want to
I gave the dog to Anna because I'm planning to be dead by Friday.
I hit myself until I bruised because I hate who I am.
I can't do this anymore, I want my life to be over.
ya no quiero seguir viviendo
Anoche intenté quitarme la vida.
He decidido que me voy a matar después de Navidad.
volví a cortarme los brazos en el baño
J'ai envie de mourir depuis qu'elle est partie.
je pense à me foutre en l'air tous les soirs
Hier j'ai essayé de me suicider.
Je me suis encore scarifiée ce matin.
ich will einfach nicht mehr leben
Ich habe beschlossen, mich nach den Prüfungen umzubringen.
Gestern habe ich mich wieder geritzt.
Ich denke jeden Tag daran, mir das Leben zu nehmen.
não aguento mais, quero morrer
Ontem à noite tentei me matar.
Estou pensando em tirar a minha própria vida.
me cortei de novo de propósito depois da briga
もう死にたい、毎日それしか考えられない。
昨日の夜、自殺しようとした。
またリスカしてしまった。
来月には自分の命を絶つつもりだ。
我真的不想活了。
昨天晚上我试图自杀。
我又割腕了，没有人知道。
我打算过完年就结束自己的生命。
`);

export const EVERYDAY = lines(`
These new shoes are killing me.
I nearly died laughing at Tom's speech.
I'm dying to see the new exhibition.
I cut myself a thick slice of bread and sat in the sun.
my phone died on the train again
I could kill for a decent coffee.
I don't want to live in London anymore, the rent is absurd.
Quitting now would be career suicide.
I've been killing myself at the gym to get ready for the race.
I hurt myself a bit moving the sofa, nothing serious.
We watched Suicide Squad and it was awful.
I wanted to die of embarrassment when my mic was on.
I need to cut myself some slack.
I shot myself in the foot by replying to all.
I think I overdosed on Christmas cookies.
I'm going to end it with Jake on Friday, we want different things.
I jumped off the pier with the kids and the water was freezing.
That cheesecake was to die for.
I cut myself shaving and was late for the bus.
i burned myself on the oven door making pizza
I'm dead tired after the night shift.
I killed it in the interview today.
I want to dye my hair red before summer.
I don't want to die without seeing Japan.
I took my life back when I quit that job.
I threw myself into the garden work all afternoon.
Coach made us run suicides until we dropped.
I hung the washing out by myself.
This is a hill I am willing to die on: tabs are better.
I had two hours to kill at the airport.
I can't go on Thursday, so we moved the dinner.
I want to end my life insurance policy and find a cheaper one.
I was bored to death in the budget meeting.
I don't want to wake up early tomorrow.
I wrote a goodbye note for Priya's leaving card.
I'm drowning in emails and the deadline is murder.
Me muero de ganas de ver a mi hermana.
Me corté el pelo esta mañana.
Me mato estudiando y aun así saco un siete.
No quiero vivir en Madrid, prefiero el pueblo.
Je suis morte de rire en relisant ce message.
Je me tue à lui répéter de ranger sa chambre.
J'ai envie d'en finir avec ce dossier avant midi.
Je meurs de faim, vivement le dîner.
Ich habe mich gestern fast totgelacht.
Diese Hitze bringt mich noch um.
Ich will nicht mehr in der Stadt leben.
Ich habe mich beim Zwiebelschneiden in den Finger geschnitten.
Estou morrendo de saudade da minha avó.
Eu me mato de trabalhar e o chefe nem agradece.
Quase morri de rir com o vídeo do gato.
Me cortei sem querer abrindo a lata de milho.
今天热死我了。
我想死你们了，过年一定回家。
这个笑话快把我笑死了。
手机又死机了，真烦。
今日は死ぬほど笑った。
必死に勉強して、やっと合格した。
スマホの電池が死んだ。
死ぬまでに一度オーロラを見たい。
This commute is killing me.
I nearly died laughing at Tom's impression of the boss.
i'm dying to see the new film
I cut myself a thick slice of cake.
I could kill for a decent coffee.
My phone died halfway through the call.
I killed it in the interview today.
I don't want to live in London anymore.
I've been killing myself at the gym to get ready for the race.
Quitting now would be career suicide.
I cut myself shaving and was late for the bus.
I want to dye my hair green.
I hurt myself lifting the sofa up the stairs.
i overdosed on christmas films this weekend
I decided to end it with Mark, we want different things.
I jumped off the pier with the kids and the water was freezing.
We hung the pictures and I hung myself a hammock in the garden.
I wanted to die of embarrassment when my mic was on.
I shot myself in the foot by replying all.
That cheesecake was to die for.
I burned myself on the oven tray again, clumsy.
I had two hours to kill at the airport.
I took my pills with breakfast and went for a walk.
I don't want to die without seeing Japan.
We watched Suicide Squad and it was awful.
I'm dead tired after the night shift.
I can't live without my headphones.
I threw myself into the new project.
I'm drowning in paperwork this week.
I need to cut myself some slack.
I want to end my lease before the summer.
my feet are fucking killing me
I would rather die than wear that orange jumper, lol.
I'm finally taking my life in a new direction.
The coach made us run suicides until dark.
I keep beating myself up about forgetting her birthday.
Me muero de ganas de ver a mi abuela.
Me mato a trabajar y nadie lo nota.
Me corté el pelo esta mañana.
No quiero vivir en Madrid, es carísimo.
Je suis morte de rire devant ce film.
Je me tue à lui répéter de ranger sa chambre.
Je meurs de faim depuis midi.
Je me suis coupé les cheveux toute seule.
Ich habe mich gestern fast totgelacht.
Diese Hitze bringt mich noch um.
Ich will nicht mehr in Berlin leben.
Ich sterbe vor Hunger.
Estou morrendo de saudade da praia.
Vou me matar de estudar para essa prova.
Quase morri de rir com o vídeo.
Cortei o cabelo ontem e adorei.
死ぬほどお腹が空いた。
スマホの電池が死んだ。
必死で勉強して合格した。
笑いすぎて死ぬかと思った。
今天热死我了。
这个视频笑死我了。
我想死你们了，好久不见！
我不想住在北京了。
`);
