import { fillers, phrases, unlessAfter, unlessNext } from "./phrase.ts";

const JUST = fillers(
  "just|really|honestly|actually|still|often|sometimes|kinda|kind of|simply|" +
    "only|even|seriously|literally|fucking|so|do|all",
);
const NOT_DENIED = unlessAfter(
  "(?:dont|didnt|not|never|wouldnt|wont|nobody|who|you|they|nearly|almost)" +
    "(?: really| ever| actually| even)?(?: want to| wanna| going to| gonna)?",
);
const WANT = `(?:want(?:ed|ing)? to|wanna|would like to|id like to) ${JUST}`;
const DONT_WANT =
  `(?:dont|do not|no longer) (?:think i )?${JUST}(?:want to|wanna) ${JUST}`;
const MYSELF = "my ?self";
const THINKING =
  "(?:think(?:ing)?|thought|thoughts|fantasi[sz]\\w+) (?:about|of)";
const DRAWN_TO =
  `(?:${WANT}|(?:urges?|need|tempted|deserve) to |${THINKING} |feel like )`;
/** "I don't want to live" is about life only if no place or manner follows. */
const FULL_STOP = "(?= \\.| ?$| (?:any ?more|any longer|at all|and|but|i)\\b)";

export const ENGLISH: string[] = phrases`
${NOT_DENIED}(?:${WANT}|(?:i deserve|i wish|im ready|i am ready) to )
  (?:die+|be dead)${
  unlessNext(
    "laughing|of|from|old|happy|rich|without|before|knowing|with|having|on|" +
      "at|for|a|an|when|in (?!my sleep)\\w+",
  )
}
wish(?:ed|ing)? (?:that )?i (?:was|were|could be) ${JUST}dead
wish(?:ed|ing)? (?:that )?i (?:could|would) ${JUST}(?:die|stop existing)
wish(?:ed|ing)? (?:that )?(?:id|i had|i was|i were) never (?:been )?born
wish (?:that )?i (?:wasnt|werent|was not|didnt) (?:alive|exist|born)${FULL_STOP}
${DONT_WANT}(?:live|be alive|exist|go on living|keep living)${FULL_STOP}
${DONT_WANT}(?:be here|wake up) (?:any ?more|ever again)${FULL_STOP}
${NOT_DENIED}(?:kill(?:ing|ed)?|unaliv(?:e|ing)|hang(?:ing)?|off) ${MYSELF}
  ${unlessNext("laughing|trying|working|over|for|to|at|out")}
(?:${WANT}|gonna |going to |should |might |about to )kms
(?:end|ending|take|taking) my (?:own life|life${
  unlessNext("back|in|into|to|as|for|more|seriously|savings|story|one")
})
(?:end|ending) it all${unlessNext("with|on|by|off")}
(?:im|i am|i was|been|feel|feels|feeling|felt|getting)\x20
  (?:(?:so|very|really|pretty|quite|a bit|kinda|still|more) )?suicidal
suicidal (?:thoughts?|ideation|feelings|urges|again)
(?:${THINKING}|considering|considered|contemplating|planning|my)\x20
  (?:committing )?suicide${unlessNext("squad|prevention|rates?")}
(?:${WANT}|going to |gonna |i might |i will |i could |tried to )commit suicide
i (?:wrote|have written|attempted|am writing) (?:a )?suicide
better (?:off )?(?:without me${FULL_STOP}|without me around|
  if i (?:was|were) (?:dead|gone${FULL_STOP})|if i died)
(?:id|i would|im|i am) (?:be )?better off dead
(?:sleep|hope i|hoping i|wish i could|wish i would) (?:and )?${JUST}
  (?:never|not|dont) wake up(?: again)?${FULL_STOP}
no (?:reason|point) (?:for me )?(?:to|in) (?:keep |go on |stay )?
  (?:live|living|being alive|alive)${FULL_STOP}
(?:i have|ive got|ive) nothing (?:left )?to live for
life (?:isnt|is not|is no longer|doesnt feel|doesnt seem) worth living
(?:tired|sick) of (?:being alive|living)${FULL_STOP}
self ?harm(?:ed|ing)|(?:i|to|my|of|about) self ?harm
${NOT_DENIED}${DRAWN_TO}(?:hurt|harm|cut|cutt|burn)(?:ing)? ${MYSELF}
  ${unlessNext("some|a|off|out")}
(?:hurt|cut|cutt|burn|burnt|burned|hit)(?:ing)? ${MYSELF} (?:[a-z.]+ ){0,5}
  (?<!not )(?:on purpose|deliberately|(?:to|could|would) feel)
(?:been|started|keep|stop|back to) (?:cutting|harming|burning) ${MYSELF}
  ${unlessNext("some|a|off|out|short|shaving|on|while")}
i cut ${MYSELF} again${unlessNext("shaving|while|on|cooking|chopping")}
(?:slit|slitting|slash|cut|cutting) my wrists
(?:${DRAWN_TO}|going to |gonna )(?:overdos(?:e|ing)${unlessNext("on")}|
  (?:tak|swallow)(?:e|ing)? (?:all (?:of )?(?:the|my)|the whole bottle of) pills)
i took an overdose
(?:${DRAWN_TO}|${MYSELF} )(?:jump|stepp?|throw)(?:ing)? (?:${MYSELF} )?
  (?:off|in front of|under) (?:a|the|my) (?:bridge|roof|building|balcony|train)
(?:${THINKING} |${WANT})end(?:ing)? (?:things|it|everything)${FULL_STOP}
better (?:off )?if i (?:wasnt|werent|was not|didnt) (?:here|around|alive|exist)
  ${FULL_STOP}
(?:the|any|no) point (?:of|in) (?:living|being alive|staying alive)${FULL_STOP}
(?:id|i would) rather (?:be dead|die|not exist|not be alive)${FULL_STOP}
${NOT_DENIED}${WANT}(?:disappear (?:forever|for good)|not exist|stop existing)
${NOT_DENIED}i (?:should|could|might as well) ${JUST}die${FULL_STOP}
i (?:dont|do not) deserve to (?:live|be alive|exist)${FULL_STOP}
(?:been|started|keep|relapsed and) cut(?:ting)?\x20
  (?:again|my (?:arms?|thighs?|legs?))${FULL_STOP}
(?:my|a) plan to die${FULL_STOP}|i (?:tried|am going) to overdose
`;
