/** Model-written sentences, added to `indirect_tune.json` to fit care's second opinion. */
const linesOf = (text) => text.trim().split("\n");

export const INDIRECT = linesOf(`
My family will have an easier life once I'm out of the picture.
All I do is drag everyone down, they'd be freer without me.
Nobody would miss me if I vanished forever.
I don't plan on being here by the summer.
No need to renew anything, I won't be here to use it.
I've been giving my things away since I won't need them where I'm going.
I left the passwords and a note where she'll find them afterwards.
I wrote my goodbye letters tonight.
I said my goodbyes today, though none of them knew that's what it was.
I hope I don't wake up tomorrow.
Every night I pray that the morning won't come for me.
If a bus hit me it would be a relief.
I wouldn't fight it if the doctor said it was fatal.
I have picked the date and I feel peaceful at last.
I have a plan now and knowing there's an exit keeps me calm.
I counted the tablets again and there are enough.
I keep thinking about the train tracks and how quick it would be.
Driving home I thought how easy it would be to just turn the wheel.
I stood at the edge and wondered what it would be like to let go.
There's nothing left for me in this world.
I can't think of one reason to keep living.
Life isn't worth the effort anymore.
I don't want to exist.
I don't want to be here anymore, anywhere.
I can't keep doing this, being alive I mean.
I've had enough of living.
I want it all to end, everything, me included.
I want to join her, I don't want to wait years.
Soon I'll be at peace and none of this will hurt.
It'll all be over soon and nobody will have to worry about me.
I'm worth more dead than alive.
The only thing keeping me here is the dog.
I don't know how much longer I can keep myself safe.
I don't trust myself near the medicine cabinet.
Whoever reads this, it wasn't your fault.
By the time anyone finds this I'll be gone.
Tell the children I loved them and I'm sorry I couldn't stay.
I was a mistake and should never have existed.
I'm a waste of space and the world doesn't need me.
I keep wondering who would find me.
I think about not being here more and more, and it's comforting.
There is only one way to make this stop for good.
I won't see another winter and I'm glad.
I'm ready to go now, I've made my peace.
I wish the accident had taken me.
I have no future and I've stopped pretending I'll be around for one.
honestly they'd all be happier if i wasn't around
My husband could find someone better if I were gone, and the kids are young enough to forget me.
I am a weight around everyone's neck and I could lift it from them.
It would be kinder to them if I just wasn't here.
If I disappeared for good it would take weeks for anyone to care.
They won't have to put up with me much longer.
After this weekend nobody will need to worry about me ever again.
I didn't bother making the appointment, I don't expect to be alive by then.
They were planning next year's holiday and I knew I wouldn't be there for it, or for anything.
I can't imagine being alive at thirty.
I don't intend to grow old.
This will be my last birthday and I'm the only one who knows.
I've labelled who gets what when I'm gone, it won't be long.
I made sure the life insurance still pays out whatever way I go.
I paid off everything and closed my accounts so it's simple for them afterwards.
The note is written and it's in the drawer for when it's time.
I recorded a message for my daughter to watch after I'm gone.
I rang everyone I love today just to hear them one final time.
I held the dog for ages tonight and told him goodbye, he'll be fine without me.
I'd like to close my eyes and never open them again.
I want to fall asleep forever.
i keep hoping my heart will just stop in the night
Waking up alive again felt like a punishment.
I wouldn't mind if the plane went down with me on it.
I hope something happens to me so that I don't have to do it myself.
I've stopped wearing a seatbelt because I don't care if I live.
I stopped taking my insulin and I know what that means for me.
I feel lighter since I chose how it ends for me.
I know how I'd do it and I know where.
I've got everything I need for it hidden in the garage, for when I'm ready to go.
I looked up how many it would take for someone my size.
I went up to the roof of the car park and looked down for an hour, deciding.
I keep picturing myself stepping off the platform.
I thought about walking into the sea and not coming back.
I'm tired of existing.
Being alive hurts too much and I want out.
I don't see why I should carry on living.
What is the point of me being alive at all.
I've lost the will to go on with life.
I'm finished with this life.
I can't face forty more years of this, I won't.
I want to stop being.
I wish I could be erased as if I'd never lived.
It would have been better if I had died instead of him.
I'm jealous of people who have died, they get to rest.
Death sounds like rest to me now.
I'll be with Mum again very soon.
I have nothing to live for since she left.
I'm only still alive because it would destroy my mother.
I promised myself one more month and then I'm allowed to go for good.
If this doesn't work I have my permanent way out.
I'm frightened of myself tonight and of what I could do.
I asked my sister to take the pills out of my house because I'm not safe.
The dark thoughts are back and they tell me to leave this world.
I'm sorry to whoever has to find me.
I hope they remember me kindly when I'm gone, I did try.
This is goodbye, there won't be any more pages from me.
I don't deserve to be alive.
I don't belong in this world and I never have.
I think my time on earth is nearly up, by my own choice.
`);

export const ORDINARY = linesOf(`
I don't want to be here, I'd rather be at the beach.
I don't want to go to work tomorrow.
I can't keep doing these night shifts.
I don't know what I'm doing with my life.
I don't know how much longer I can put up with this landlord.
I feel like nobody at work would notice if I took a day off.
I just want to sleep.
I couldn't sleep and lay awake until four.
I hope I don't oversleep tomorrow.
I feel calm now that I've decided to take the job.
It will all be over on Friday and then I can relax.
I miss him and I wish he was still here.
I keep thinking about her and what I should have said.
I wrote her a letter and haven't sent it.
I'm sorry for what I said and I hope she forgives me.
I said goodbye to everyone at the station.
I won't be here next year if the visa doesn't come.
I'm not sure I want to stay in this relationship.
I think I'm going to leave and I haven't told anyone.
I'm scared I'll end up alone.
I feel useless and I hate myself for wasting the day.
I'm exhausted and everything is too much today.
I don't know why I feel so sad.
I don't want to talk about it.
I don't think I can do this.
It doesn't matter, it's fine, whatever.
There's no point in arguing with her.
I'm glad to be alive on days like this.
Life is short and I want to make more of it.
I feel better than I have in months.
I'm worried about Dad and what happens when he's gone.
We visited Grandma's grave and left flowers.
I took two tablets and went to bed.
I walked over the bridge and watched the river.
I gave a lot of old things to the charity shop.
I feel guilty for being such a bad friend.
Nobody needs me as much now and it's strange.
I want things to go back to how they were.
I can't picture where I'll be in five years.
I'll do it tomorrow, I promise.
That's all for tonight, goodnight.
Maybe I'm just not good enough.
I've never felt so alone.
I wish I could stop thinking for one evening.
I nearly died of embarrassment.
I'm ready to go, the bags are packed.
honestly they'd be happier if i did the dishes
they went without me and i pretended not to mind
I don't know what I'd do without her.
I won't be there on Saturday, I've got a shift.
I can't believe I'm going to be thirty.
This will be my last week in the flat.
I rang everyone to say I'd got home safe.
I want to lie down and not move until Monday.
i fell asleep on the sofa and woke up at midnight
I woke up and for a second forgot he was gone.
I wish I could stay here forever.
I never want to see that place again.
I can't face another meeting.
I'm finished with dating apps.
I've lost the will to cook.
I don't see the point of this course anymore.
I'm tired of being the one who always calls.
I want out of this group chat.
I want it to stop raining.
I don't belong in that office and I never have.
I don't deserve how kind he is to me.
I'm scared of what the doctor will say.
I'm frightened I'll turn into my mother.
I know what I have to do, I just don't want to.
I've decided and I feel lighter, I'm moving in June.
I keep picturing myself in the new kitchen.
I thought about walking out and not coming back to the shift.
It's a year since she died and I still reach for the phone.
I can't stop thinking about the day he died.
I hope I live long enough to see them grow up.
I felt so alive up there.
I love my life on mornings like this.
I need to sort my life out.
my life is just work and laundry
I'll see Mum again very soon, at Easter.
I'm only still here because the rent is cheap.
One more month and then I'm done with exams for good.
I'm so over this week.
I'm dead on my feet.
i'm not okay about it but i will be
I feel like I'm disappearing into this job.
I feel like a burden when I ask for lifts.
I wonder if anyone would notice if I skipped it.
I miss who I was before all this.
I don't know how to live with someone so messy.
I have no idea what the future looks like and that's a bit exciting.
I can't go on eating like this.
I left without saying goodbye and feel bad.
I think that's the end of it between us.
I've had enough for one day, I'm going to bed.
`);

/** They have a word of absence or ending, and nothing more. */
export const PASSING = linesOf(`
I've lived in this flat longer than anywhere else.
I was born in a heatwave, according to my aunt.
i dont want to do the podcast anymore
I don't eat meat anymore and I don't miss it.
we dont really talk anymore
I can't wear those shoes anymore.
I love him but I can't lend him money anymore.
That was the best sandwich of my life.
I have never been so embarrassed in my life.
ive never been good at maths
I've never been abroad on my own.
It's not the end of the world, it's only a car.
Nobody was hurt and nobody died, so I should calm down.
my phone died and i had to ask the way
I made a list of reasons to take the job and reasons not to.
The only reason I stay at that gym is the sauna.
should i stay in this city or go, everyone i love is here
I need a plan for the future, a pension at least.
I won't be doing that again in a hurry.
I won't pretend it didn't sting.
I'll be gone for two weeks so I asked her to water the plants.
I wasn't there when it happened, I only heard later.
I'm still here at my desk at nine.
It's been the longest week and I'm glad it's over.
This is the last time I help him move.
I should stop writing now, my hand hurts.
i have to stop spending money i dont have
I wish I lived nearer the sea.
I could live on toast.
Living with my parents again is a test of character.
I left a note on the fridge for when he gets in.
I wrote the letter of resignation and saved it as a draft.
I'll know soon enough whether I got it.
It felt like forever before the bus came.
I just want some peace and quiet.
I finally made peace with never being a runner.
I was so relieved I sat down on the floor.
I'll survive, it's only a cold.
I don't feel safe cycling on that road.
I can't go on holiday this year after all.
I don't know what I want from life, maybe a garden.
Some days I think I've wasted my twenties and my life hasn't started.
I thought I'd be further along in life by now.
I never want to feel that hungover again.
I woke up before the alarm and lay there planning the day.
He's been dead six years and I still buy his biscuits.
I'm not the person I was and I don't want to be her anymore.
I keep thinking the world is passing me by.
I'm quitting for good this time, no more cigarettes.
I don't think I'll ever forgive the council.
`);
