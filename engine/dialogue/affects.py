"""The expression that is nearest to each emotion that scripts name."""

import re

# These are Xface's names, the 22 emotions of Ortony, Clore and Collins, and everyday words.
_WORDS = {
    "anger": """angry reproach resentment hate hatred rage fury furious annoyance annoyed irritation
        irritated frustration frustrated indignation envy jealousy hostility""",
    "disgust": "disgusted dislike disliking contempt disdain scorn disapproval loathing",
    "fear": """afraid scared fearful fears-confirmed fear-confirmed terror panic anxiety anxious
        worry worried nervous apprehension""",
    "sadness": """sad sorry-for sorry pity distress distressed disappointment disappointed shame
        ashamed remorse self-reproach guilt regret grief sorrow despair embarrassment embarrassed
        compassion sympathy unhappy""",
    "smile": """smile-open smile-closed smiling happy happiness joy joyful happy-for gloating hope
        hopeful satisfaction satisfied relief relieved pride proud admiration appreciation
        gratification gratitude grateful love like liking amusement amused delight pleasure pleased
        cheerful content contentment excitement excited friendly""",
    "surprise": "surprised amazement amazed astonishment astonished awe shock shocked wonder",
    None: "rest neutral none normal default calm",
}


def folded(word: str) -> str:
    return re.sub(r"[\s_-]", "", word).casefold()


AFFECTS: dict[str, str | None] = {
    folded(word): expression
    for expression, words in _WORDS.items()
    for word in (expression or "", *words.split())
}
