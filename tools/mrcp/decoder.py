"""PocketSphinx, held to an SRGS grammar. It hears nothing that the grammar lacks."""

import functools
import itertools
from collections import defaultdict
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np
from defusedxml.ElementTree import fromstring

from engine.core.children import scratch_folder
from engine.core.decoders import import_sphinx, open_decoder
from engine.listening.sound import RATE, Samples, speech_in

START, END = 0, 1
_SPEECH_LEVEL, _HISS_LEVEL = 2000.0, 50.0  # the model has never heard perfect silence
_SEARCH = {"bestpath": False, "beam": 1e-80, "pbeam": 1e-80, "wbeam": 1e-60, "lw": 6.5}


class WordGraph:
    """The grammar's sentences are the paths from START to END. An arc with no word is a skip."""

    def __init__(self, grammar: bytes) -> None:
        root = fromstring(grammar)
        self._rules = {rule.get("id"): rule for rule in root}
        self._states = itertools.count(END + 1)
        self.arcs: list[tuple[int, int, str, float]] = []  # the last is its probability
        self._add(self._rules[root.get("root")], START, END, 1.0)

    def _add(self, part: Element | str, start: int, end: int, chance: float) -> None:
        if isinstance(part, str):
            self.arcs.append((start, end, part, chance))
        elif part.tag.endswith("}one-of"):
            weights = [float(item.get("weight", 1)) for item in part]
            for item, weight in zip(part, weights, strict=True):
                self._add(item, start, end, chance * weight / sum(weights))
        elif part.tag.endswith("}ruleref"):
            if part.get("special") != "VOID":
                self._add(self._rules[part.attrib["uri"].removeprefix("#")], start, end, chance)
        else:
            if part.get("repeat") == "0-1":
                said = float(part.get("repeat-prob", 0.5))
                self.arcs.append((start, end, "", chance * (1 - said)))
                chance *= said
            steps: list[Element | str] = [*(part.text or "").split()]
            for child in part:
                steps += child, *(child.tail or "").split()
            states = start, *itertools.islice(self._states, len(steps) - 1), end
            for step, (before, after) in zip(steps, itertools.pairwise(states), strict=True):
                self._add(step, before, after, chance)
                chance = 1.0


class GrammarDecoder:
    def __init__(self, grammar: bytes) -> None:
        entries = defaultdict(list)
        for line in Path(import_sphinx().Config()["dict"]).read_text("utf-8").splitlines():
            entries[line.partition(" ")[0].partition("(")[0]].append(line)
        arcs = [arc for arc in WordGraph(grammar).arcs if not arc[2] or arc[2] in entries]
        lines = (
            *("FSG_BEGIN guide", f"NUM_STATES {1 + max(max(arc[:2]) for arc in arcs)}"),
            *(f"START_STATE {START}", f"FINAL_STATE {END}"),
            *(f"TRANSITION {start} {end} {odds:.9f} {word}" for start, end, word, odds in arcs),
            "FSG_END\n",
        )
        used = (line for word in sorted({arc[2] for arc in arcs}) for line in entries[word])
        with scratch_folder() as folder:
            files = {"fsg": Path(folder, "guide.fsg"), "dict": Path(folder, "guide.dict")}
            files["fsg"].write_text("\n".join(lines), "utf-8")
            files["dict"].write_text("\n".join(used) + "\n", "utf-8")
            self._decoder = open_decoder(files, **_SEARCH)

    def __call__(self, samples: Samples) -> str:
        if not (speech := speech_in(samples)):
            return ""
        levelled = np.pad(samples[speech] * (_SPEECH_LEVEL / samples[speech].std()), RATE // 5)
        levelled += np.random.default_rng(0).normal(0, _HISS_LEVEL, len(levelled))
        pcm = levelled.clip(-32767, 32767).astype("<i2").tobytes()
        self._decoder.start_utt()
        self._decoder.process_raw(pcm, full_utt=True)
        self._decoder.end_utt()
        best = self._decoder.hyp()
        return str(best.hypstr) if best else ""


decoder_for = functools.lru_cache(maxsize=1)(GrammarDecoder)
