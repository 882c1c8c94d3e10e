/**
 * Model-labelled, and written last. They measure the list, so never add a
 * phrase for one of them: write new ones first.
 */
import { lines } from "./sentences.ts";

export const CALL_FOR_CARE = lines(`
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
`);

export const EVERYDAY = lines(`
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
`);
