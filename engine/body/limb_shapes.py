"""Finding a person's limbs by the shape of a skeleton whose names say nothing."""

import math
from itertools import combinations

import numpy as np

from engine.motion.clips import NO_PARENT, Floats, Skeleton

Chain = list[int]  # joints, each the parent of the next

_ARM_IN_LEGS, _UPPER_ARM_IN_FOREARMS = 0.63, 1.13
_MOST_LOPSIDED = 0.15  # how much the lengths of two limbs of a pair may differ
_WORST_FIT = 1.0
_MOST_LIMB_JOINTS = 16
_LONGEST_NECK_BONE_IN_LEGS = 0.16


class Branches:
    """A skeleton by the lengths of its bones, which no pose changes."""

    def __init__(self, skeleton: Skeleton, points_cm: Floats) -> None:
        """`points_cm` are the joints and then the tips, on some frames."""
        joints, self._points = skeleton.joints, points_cm
        self._joint_count = len(joints)
        holders = [k for k, one in enumerate(joints) for _ in one.tips]
        parents = [one.parent for one in joints] + holders
        self._bones = np.median(np.linalg.norm(points_cm - points_cm[:, parents], axis=2), axis=0)
        self._children: list[list[int]] = [[] for _ in parents]
        self._depths, self._reaches = np.zeros(len(parents)), self._bones.copy()
        for index, parent in enumerate(parents):
            if parent != NO_PARENT:
                self._children[parent].append(index)
                self._depths[index] = self._depths[parent] + self._bones[index]
        for index in reversed(range(len(parents))):
            self._reaches[index] += self._reaches[self._children[index]].max(initial=0.0)

    def _longest(self, first: int) -> Chain:
        chain = [first]
        while below := self._children[chain[-1]]:
            chain.append(max(below, key=lambda one: self._reaches[one]))
        return chain

    def _pairs(self, fork: int) -> list[tuple[Chain, Chain]]:
        """List the branches from a joint that mirror each other, bone for bone."""
        chains = [one for one in map(self._longest, self._children[fork]) if len(one) >= 3]
        found = []
        for first, second in combinations(chains, 2):
            count, reaches = min(len(first), len(second)), self._reaches[[first[0], second[0]]]
            gap = np.abs(self._bones[first[:count]] - self._bones[second[:count]]).sum()
            if max(gap, np.ptp(reaches)) < _MOST_LOPSIDED * reaches.max():
                found.append((first, second))
        return found

    def _misfit(self, chain: Chain, three: tuple[int, ...], leg_cm: float | None) -> float:
        """Say how unlike a leg three joints are, or given a leg's length, how unlike an arm."""
        upper, lower = np.diff(self._depths[list(three)]).tolist()
        if min(upper, lower) <= 0.0:
            return math.inf
        whole = upper + lower
        # Joints that are passed over may twist, but not bend.
        spans = np.linalg.norm(np.diff(self._points[:, three], axis=1), axis=2)
        bent = 10 * (1 - spans.sum(axis=1).mean() / whole)
        before = self._depths[three[0]] - self._depths[chain[0]] + self._bones[chain[0]]
        after = self._depths[chain[-1]] - self._depths[three[2]]
        if leg_cm is None:
            ends = 2 * max(after / whole - 0.3, 0.0) + before / whole
            return float(abs(math.log(upper / lower)) + ends + bent)
        uneven = abs(math.log(upper / lower / _UPPER_ARM_IN_FOREARMS))
        size = abs(math.log(whole / leg_cm / _ARM_IN_LEGS))
        return float(uneven + bent + 1.5 * size + 2 * max(after / whole - 0.45, 0.0))

    def _limb(self, chain: Chain, leg_cm: float | None) -> Chain:
        """Return a branch from its hip or shoulder on, without joints that only twist."""
        own = [one for one in chain if one < self._joint_count][:_MOST_LIMB_JOINTS]
        # Of joints in one place the last is taken, since it has the turns of them all.
        threes = list(combinations(own, 3))[::-1]
        best = min(threes, key=lambda one: self._misfit(chain, one, leg_cm), default=None)
        if best is None or self._misfit(chain, best, leg_cm) > _WORST_FIT:
            return []
        return [*best, *chain[chain.index(best[2]) + 1 :]]

    def _fitting_pair(self, forks: Chain, leg_cm: float | None) -> tuple[int, list[Chain]] | None:
        for fork in forks:
            for pair in sorted(self._pairs(fork), key=lambda two: -self._reaches[two[0][0]]):
                if all(limbs := [self._limb(chain, leg_cm) for chain in pair]):
                    return fork, limbs
        return None

    def _right_first(self, legs: list[Chain], arms: list[Chain]) -> bool:
        """Order both pairs, and return whether it could be told: knees and toes point ahead."""
        at = self._points.swapaxes(0, 1)
        across = at[legs[0][0]] - at[legs[1][0]]
        if (across * (at[arms[0][0]] - at[arms[1][0]])).sum() < 0.0:
            arms.reverse()
        ahead = 0.0
        for hip, knee, ankle, *foot in legs:
            front = np.cross(at[hip] - at[ankle], across)
            toes = at[foot[-1]] - at[ankle] if foot else 0.0
            ahead += (front * (2 * at[knee] - at[hip] - at[ankle] + toes)).sum()
        if ahead < 0.0:
            legs.reverse()
            arms.reverse()
        return bool(abs(ahead) > 1e-6)

    def _head(self, chest: int, arms: list[Chain], leg_cm: float) -> int | None:
        necks = [
            chain
            for chain in map(self._longest, self._children[chest])
            if chain[0] < self._joint_count and not any(arm[0] in chain for arm in arms)
        ]
        if not necks:
            return None
        head, *others = max(necks, key=lambda chain: self._reaches[chain[0]])
        for one in others:
            is_crown = self._bones[one] > _LONGEST_NECK_BONE_IN_LEGS * leg_cm
            is_crown = is_crown and self._reaches[one] == self._bones[one]
            if one >= self._joint_count or is_crown or len(self._children[head]) > 1:
                break
            head = one
        return head

    def parts(self) -> dict[str, int]:
        """Return the limbs' joints and the head by H-Anim's names, or nothing for no person."""
        forks = np.argsort(self._depths, kind="stable").tolist()
        if (lower := self._fitting_pair(forks, None)) is None:
            return {}
        pelvis, legs = lower
        leg_cm = float(self._depths[legs[0][2]] - self._depths[legs[0][0]])
        if (upper := self._fitting_pair([one for one in forks if one != pelvis], leg_cm)) is None:
            return {}
        chest, arms = upper
        if not self._right_first(legs, arms):
            return {}
        found = {"skullbase": head} if (head := self._head(chest, arms, leg_cm)) else {}
        for side, leg, arm in zip("rl", legs, arms, strict=True):
            parts = zip(
                ("shoulder", "elbow", "wrist", "hip", "knee", "ankle", "metatarsal"),
                arm[:3] + leg,
                strict=False,
            )
            found |= {f"{side}_{part}": one for part, one in parts if one < self._joint_count}
        return found
