"""Dijkstra over arcs, against Floyd-Warshall on the line graph."""

import math
from itertools import combinations, pairwise

import numpy as np
import pytest

from engine.world.graph import Graph, add_link, add_node, arc_vector, head, tail
from engine.world.path_search import PathSearch, cheapest_path

NODES = 12


def random_question(seed):
    draw, graph, search = np.random.default_rng(seed), Graph.new(), PathSearch.new()
    for _ in range(NODES):
        add_node(graph, complex(*draw.integers(0, 10_000, 2)))
    for start, end in combinations(range(NODES), 2):
        if draw.random() < 0.3:
            add_link(graph, start, end)
    search.bend_cost = draw.uniform(0, 20)
    search.passable[:NODES] = draw.random(NODES) < 0.85
    for arc in range(2 * graph.link_count):
        search.link_cost[arc >> 1] = draw.uniform(1, 9) if draw.random() < 0.9 else math.inf
        search.heading[arc] = arc_vector(graph, arc) / abs(arc_vector(graph, arc))
        search.start_cost[arc] = draw.uniform(0, 3) if tail(graph, arc) == 0 else math.inf
        search.end_cost[arc] = draw.uniform(0, 3) if head(graph, arc) == 1 else math.inf
    return graph, search


def step_costs(graph, search):
    """From the end of each arc to the end of each arc that can follow it."""
    arcs = range(2 * graph.link_count)
    costs = np.full((len(arcs), len(arcs)), math.inf)
    for before in arcs:
        for after in arcs:
            cosine = (search.heading[after] / search.heading[before]).real
            node = head(graph, before)
            if node == tail(graph, after) and search.passable[node] and cosine > -0.65:
                bend = search.bend_cost * (1 - cosine)
                costs[before, after] = bend + search.link_cost[after >> 1]
    return costs


def floyd_warshall(costs):
    best = costs.copy()
    np.fill_diagonal(best, 0.0)
    for via in range(len(best)):
        best = np.minimum(best, best[:, via, None] + best[via])
    return best


def test_the_search_finds_what_floyd_warshall_finds():
    solvable = 0
    for seed in range(80):
        graph, search = random_question(seed)
        steps, count = step_costs(graph, search), 2 * graph.link_count
        first = search.start_cost[:count] + search.link_cost[: graph.link_count].repeat(2)
        expected = (first[:, None] + floyd_warshall(steps) + search.end_cost[:count]).min()
        assert cheapest_path(graph, search) == pytest.approx(expected), seed
        path = [search.last_arc]
        while path[0] >= 0:
            path.insert(0, search.previous[path[0]])
        if path := path[1:]:
            walked = first[path[0]] + sum(steps[pair] for pair in pairwise(path))
            assert walked + search.end_cost[path[-1]] == pytest.approx(expected), seed
        assert bool(path) == (expected < math.inf)
        solvable += bool(path)
    assert 25 < solvable < 80
