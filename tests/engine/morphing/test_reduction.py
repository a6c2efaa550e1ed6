"""The reduction, against trying every partition on the meshes themselves."""

import contextlib
import re

import numpy as np
import pytest

from content.dialogue import load_dialogue
from content.packs import PackStack
from engine.dialogue.script import Speech, leaves
from engine.face.appearance import Appearance
from engine.face.fewer_visemes import USUAL_FREQUENCIES, with_fewer_visemes
from engine.face.figure import build_figure
from engine.morphing import reduction
from engine.morphing.reduction import area_weights, gram_matrix, merged, reduce
from engine.speech.frequencies import viseme_shares
from engine.speech.voices import open_voice
from tools.benchmarks.face_flaws import SHUT_M, lip_gap_m


def partitions(members):
    if not members:
        yield []
        return
    for rest in partitions(members[1:]):
        yield [(members[0],), *rest]
        for k, group in enumerate(rest):
            yield [(members[0], *group), *rest[:k], *rest[k + 1 :]]


def problem(count, seed):
    chance = np.random.default_rng(seed)
    return 100 + chance.normal(size=(count, 7, 3)), chance.uniform(0.1, 9, count), chance.random(7)


def brute_force(meshes, frequencies, weights, apart=()):
    """The least error, and its groups, for each number of groups."""
    costs, best = {}, {}
    for groups in partitions(list(range(len(meshes)))):
        if any((one,) not in groups for one in apart):
            continue
        for group in set(groups) - set(costs):
            own, shown = meshes[list(group)], frequencies[list(group)]
            squares = np.square(own - np.average(own, axis=0, weights=shown)).sum(axis=2)
            costs[group] = shown @ squares @ weights / frequencies.sum() / weights.sum()
        found = np.sqrt(sum(costs[group] for group in groups)), tuple(sorted(groups))
        best[len(groups)] = min(found, best.get(len(groups), found))
    return best


@pytest.mark.parametrize("apart", [(), (0,)])
@pytest.mark.parametrize("count", range(1, 10))
def test_it_equals_brute_force_for_every_number_of_groups(count, apart):
    meshes, frequencies, weights = problem(count, count)
    for keep, (error, groups) in brute_force(meshes, frequencies, weights, apart).items():
        found = reduce(gram_matrix(meshes, weights), frequencies, keep, apart)
        assert found == (groups, pytest.approx(error, abs=1e-6), True)


def test_past_the_limit_the_answer_is_labelled_and_nearly_as_good(monkeypatch):
    meshes, frequencies, _ = problem(14, 0)
    best = reduce(gram_matrix(meshes), frequencies, 5)
    monkeypatch.setattr(reduction, "EXACT_LIMIT", 13)
    good = reduce(gram_matrix(meshes), frequencies, 5)
    assert (good.is_optimal, len(good.groups)) == (False, 5)
    assert sorted(one for group in good.groups for one in group) == list(range(14))
    assert best.error <= good.error + 1e-9 < 1.05 * best.error


@pytest.mark.parametrize(("keep", "apart"), [(0, ()), (5, ()), (1, (2,))])
def test_an_impossible_number_of_groups_is_refused(keep, apart):
    meshes, frequencies, _ = problem(4, 0)
    with pytest.raises(ValueError, match=f"to 4, not {keep}"):
        reduce(gram_matrix(meshes), frequencies, keep, apart)


def test_a_mesh_that_is_never_shown_joins_its_like_and_does_not_move_it():
    meshes, frequencies = np.array([0.0, 10, 9]).reshape(3, 1, 1), np.array([1.0, 1, 0])
    assert reduce(gram_matrix(meshes), frequencies, 2).groups == ((0,), (1, 2))
    assert merged(meshes, frequencies, (1, 2)) == pytest.approx(10, abs=1e-4)


def test_a_vertex_weighs_a_third_of_its_triangles():
    points = np.array([(0, 0, 0), (3, 0, 0), (0, 2, 0), (-6, 0, 0), (9, 9, 9.0)])
    assert area_weights(points, np.array([(0, 1, 2), (0, 2, 3)])).tolist() == [3, 1, 3, 2, 0]


@pytest.mark.parametrize("keep", [10, 5])
def test_a_reduced_head_still_shuts_its_lips_and_opens_them(keep):
    head = with_fewer_visemes(build_figure(Appearance()).head, keep)
    assert sum(name.startswith("viseme_") for name in head.targets) == keep
    assert max(lip_gap_m(head, {name: 1.0}) for name in ("viseme_PP", "viseme_sil")) < SHUT_M
    assert min(lip_gap_m(head, {f"viseme_{name}": 1.0}) for name in ("aa", "E", "O")) > 0.008


@pytest.mark.slow
def test_the_usual_frequencies_are_those_of_the_guides_own_lines():
    steps = (
        step for node in load_dialogue(PackStack()).graph.nodes.values() for step in node.steps
    )
    lines = [one.text for step in steps for one in leaves(step.script) if isinstance(one, Speech)]
    lines = [re.sub(r"\{.*?\}", "", line) for line in lines]
    with contextlib.closing(open_voice("espeak")) as voice:
        shares = viseme_shares(voice, lines)
    assert {name: 1000 * one for name, one in shares.items()} == pytest.approx(
        USUAL_FREQUENCIES, abs=8
    )
