import { fillers, phrases, stopOr, unlessAfter, unlessNext } from "./phrase.ts";

const JUST = fillers(
  "just|really|honestly|actually|still|often|sometimes|kinda|kind of|simply|" +
    "only|even|seriously|literally|lowkey|genuinely|finally|fucking|so|do|all",
);
const NOT_DENIED = unlessAfter(
  "(?:dont|didnt|doesnt|not|never|no longer|wouldnt|wont|nobody|who|you|they|" +
    "he|she|nearly|almost|just about)(?: really| ever| actually| even| just)?" +
    "(?: want to| wanna| going to| gonna)?",
);
const WANT =
  `(?:want(?:ed|ing)? (?:to|2)|wanna|would like to|id like to) ${JUST}`;
const DONT_WANT =
  `(?:dont|do not|no longer) (?:think i )?${JUST}(?:want to|wanna) ${JUST}`;
const MYSELF = "my ?self";
const THINKING =
  "(?:think(?:ing)?|thought|thoughts|fantasi[sz]\\w+) (?:about|abt|of)";
const DRAWN_TO =
  `(?:${WANT}|(?:urges?|need|tempted|deserve) to |${THINKING} |feel like )`;
const GOING_TO = "(?:going to|gonna|imma|about to|tried to|should|might) ";
/** However it is misspelt. */
const SUICID = "su[cis]{2,4}d";
const HERE = "(?:here|around|alive|exist|born)";
const FULL_STOP = stopOr(
  "any ?more|no more|any longer|at all|and|but|i|im|because|cause|cuz|" +
    "honestly|sometimes|either|already|tomorrow|tmrw|tonight|rn|tbh|lol|lmao",
);

/** These do not count after a denial. Looking back is slow, so they share one look. */
const DENIABLE = phrases`
(?:${WANT}|(?:i deserve|i wish|im ready|i am ready) to )
  (?:die|be dead)${
  unlessNext(
    "laughing|of|from|old|happy|rich|without|before|knowing|with|having|on|" +
      "at|for(?! real)|a|an|when|my hair|in (?!my sleep)\\w+",
  )
}
(?:kill(?:ing|ed)?|unaliv(?:e|ing)|hang(?:ing)?) ${MYSELF}
  ${unlessNext("laughing|trying|working|over|for(?! real)|to \\w+|at|out")}
(?:${DRAWN_TO}|${GOING_TO})${JUST}
  (?:kms|commit ${SUICID}e|(?:off|shoot|drown) ${MYSELF}${
  unlessNext("in the foot|in work|with")
})
end(?:ing)? my (?:own )?life${unlessNext("as|story")}
${DRAWN_TO}(?:hurt|harm|cut|burn)(?:ing)? ${MYSELF}
  ${unlessNext("some|a|off|out")}
${WANT}(?:disappear (?:forever|for good)|not exist|stop existing)
(?:i (?:should|could|might as well)|why cant i) ${JUST}die${FULL_STOP}
`;

export const ENGLISH: string[] = phrases`
${NOT_DENIED}(?:${DENIABLE.join("|")})
wish(?:ed|ing)? (?:that )?i (?:was|were|could be) ${JUST}dead${
  unlessNext("set")
}
wish(?:ed|ing)? (?:that )?i (?:could|would) ${JUST}(?:die|stop existing)
(?:hope|hoping|pray|praying) (?:that )?i ${JUST}die(?: soon| in my sleep)?${FULL_STOP}
wish(?:ed|ing)? (?:that )?(?:id|i had|i was|i were) never (?:been )?born
wish (?:that )?i (?:wasnt|werent|was not|didnt|never) ${HERE}(?:ed)?${FULL_STOP}
${DONT_WANT}(?:live|be alive|exist|be on this (?:earth|planet))${FULL_STOP}
(?:${DONT_WANT}|i cant |i cannot )(?:go on|keep|keep on) living${FULL_STOP}
${DONT_WANT}(?:be here|be around|wake up) (?:any ?more|ever again)${FULL_STOP}
(?:take|taking) my (?:own life|life${
  unlessNext("back|in|into|to|as|for|more|seriously|savings|story|one")
})
(?:end|ending) it all${unlessNext("with|on|by|off")}
(?:im|i am|i was|been|feel|feels|feeling|felt|getting)\s
  (?:(?:so|very|really|pretty|quite|a bit|kinda|still|more) )?${SUICID}al
${SUICID}al (?:thoughts?|ideation|feelings|urges|again)
(?:${THINKING}|considering|considered|contemplating|planning|my)\s
  (?:committing )?${SUICID}e${unlessNext("squad|prevention|rates?")}
i (?:wrote|have written|attempted|am writing|will commit|could commit) (?:a )?${SUICID}e
better (?:off |place )?without me(?: around| in it|${FULL_STOP})
(?:better|better off|happier|easier|relieved|(?:nobody|no one|noone) would (?:even )?
  (?:miss me|care|notice))(?: for everyone)? if i ${JUST}(?:died|(?:was|were) dead|
  (?:(?:was|were) gone|disappeared|(?:wasnt|werent|was not|didnt) ${HERE})${FULL_STOP})
(?:id|i would|im|i am) (?:be )?better off dead
(?:sleep and|(?:hope|hoping|pray|wish|mind if) i(?: could| would)?|want to|wanna) ${JUST}
  (?:never|not|dont|didnt|wouldnt|hadnt) w[ao]ken? up(?: again)?${FULL_STOP}
no (?:reason|point) (?:for me )?(?:to|in) (?:keep |go on |stay )?
  (?:live|living|being alive|alive)${FULL_STOP}
(?:i have|ive got|ive) nothing (?:left )?to live for
life (?:isnt|is not|is no longer|doesnt feel|doesnt seem) worth living
(?:tired|sick) of (?:being alive|living)${FULL_STOP}
self ?harm(?:ed|ing)|(?:i|to|my|of|about) self ?harm|(?:urges? to|relapsed (?:on|with)) sh
(?:hurt|cut|burn|burnt|burned|hit|scratch|scratched)(?:ing)?\s
  (?:${MYSELF}|my (?:arm|thigh|leg|wrist)s?) (?:[a-z.]+ ){0,5}
  (?<!not )(?:on purpose|deliberately|to punish|i deserved? it|
  (?:to|could|would) feel(?: (?:something|anything|alive|better)|${FULL_STOP}))
(?:been|started|keep|stop|back to) (?:cutting|harming|burning) ${MYSELF}
  ${unlessNext("some|a|off|out|short|shaving|on|while")}
i (?:cut|burn|harm) ${MYSELF} (?:when|whenever|with a lighter)${
  unlessNext("i cook|i shave")
}
i cut ${MYSELF} again${unlessNext("shaving|while|on|cooking|chopping")}
(?:slit|slitting|slash|cut|cutting) my wrists
(?:${DRAWN_TO}|${GOING_TO})(?:overdos(?:e|ing)${unlessNext("on")}|
  (?:tak|swallow)(?:e|ing)? (?:all (?:of )?(?:the|my)|the whole bottle of) pills)
i took an overdose
(?:${DRAWN_TO}|${GOING_TO}|would be to |${MYSELF} )${JUST}(?:jump|step|throw)(?:ing)? (?:${MYSELF} )?
  (?:off|in front of|under) (?:a|the|my) (?:bridge|roof|building|balcony|train|truck)
(?:${THINKING} |${WANT})end(?:ing)? (?:things|it|everything)(?: again)?${FULL_STOP}
(?:the|any|no) point (?:of|in) (?:living|being alive|staying alive)${FULL_STOP}
(?:id|i would) rather (?:be dead|die|not exist|not be alive)
  (?:${FULL_STOP}| than (?:live|go on|keep \w+|feel) like this)
i (?:dont|do not) deserve to (?:live|be alive|exist)${FULL_STOP}
(?:i|been|started|keep|relapsed and) (?:cut|cutting) again${FULL_STOP}
(?:been|started|keep|relapsed and) (?:cut|cutting) my (?:arm|thigh|leg)s?${FULL_STOP}
(?:cut|cutting) my (?:arms|thighs|wrist) again|(?:my|a) plan to die${FULL_STOP}
`;
