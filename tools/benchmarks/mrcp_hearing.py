"""From the end of a spoken question to the guide's answer, through MRCP and without it."""

import importlib.util
import statistics
import time

from content.design import load_design
from content.dialogue import load_dialogue
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.city import City
from engine.dialogue.conversation import Conversation
from engine.dialogue.situation import Situation
from engine.listening.mrcp.srgs import srgs_grammar
from engine.listening.recognise import SPHINX, finish_question, open_recogniser
from engine.listening.sound import BYTES_PER_SECOND
from tools.benchmarks.conversation import QUESTIONS
from tools.benchmarks.hearing import spoken_questions
from tools.benchmarks.report import Figures, note
from tools.mrcp.decoder import decoder_for
from tools.mrcp.server import MrcpServer

_BLOCK_BYTES = BYTES_PER_SECOND // 20


def answer_times(scale: float) -> Figures:
    if not importlib.util.find_spec("pocketsphinx"):
        note("answers through MRCP are left out: PocketSphinx is not installed")
        return {}
    note("faces: answers through MRCP")
    texts = QUESTIONS[: max(round(len(QUESTIONS) * scale), 1)]
    stack, here = PackStack(), Situation(0j, 0.0)
    phrasebook = load_phrasebook(stack)
    guide = Conversation(City(7, load_design()), load_dialogue(stack), phrasebook, "Ada", None)
    phrasebook = phrasebook.with_names(guide.names_to_hear(here))
    phrasebook.prepare()
    decoder_for(srgs_grammar(phrasebook, "en-US"))  # loading is left out for both
    intents = [guide.hear(text, here).intent for text in texts]
    sounds = spoken_questions(texts)
    figures: Figures = {}
    with MrcpServer() as server:
        for name, source in ("local", SPHINX), ("mrcp", server.address):
            recogniser, waits_s, right = open_recogniser(phrasebook, source), [], 0
            for pcm, intent in zip(sounds, intents, strict=True):
                guide.forget()
                for start in range(0, len(pcm), _BLOCK_BYTES):
                    recogniser.feed(pcm[start : start + _BLOCK_BYTES])
                end_s = time.perf_counter()
                right += guide.hear(finish_question(recogniser, phrasebook), here).intent == intent
                waits_s.append(time.perf_counter() - end_s)
            figures[f"{name}_answer_ms"] = round(1000 * statistics.median(waits_s))
            figures[f"{name}_understood_share"] = round(right / len(texts), 2)
    return figures
