"""The local player: actions in, fixed ticks of the simulation, and a smooth eye out."""

import itertools
from collections.abc import Collection, Sequence

from engine.core.plane import clamp
from engine.navigation.geometry import ahead_of
from engine.sim.boxes import Box
from engine.sim.collision import STEP_HEIGHT_M
from engine.sim.indoors import room_round
from engine.sim.movement import EYE_HEIGHT_M, TICK_S, Controls, Player, step
from engine.sim.places import Stance
from engine.sim.position import Position
from engine.sim.surroundings import Surroundings
from game.scene.free_camera import FreeCamera
from game.scene.viewer import START_PITCH_DEG
from netcode.protocol.poses import Pose

_LONGEST_FRAME_S = 0.25  # after a longer stall the game skips time instead of catching up
_STEEPEST_PITCH_DEG = 89.0
_STEP_EASING = 0.75  # of a kerb's height, that the eye still lags by after each tick
_ASIDE_M, _ASIDE_DEG = (2.2, 1.0), (0, 45, -45, 90, -90, 135, -135, 180)


def axis(held: Collection[str], positive: str, negative: str) -> float:
    return float(positive in held) - (negative in held)


class LocalPlayer:
    def __init__(self, stance: Stance, surroundings: Surroundings) -> None:
        self.state = Player(stance.position, is_supported=True)
        self.heading_deg = stance.heading_deg
        self.pitch_deg = START_PITCH_DEG
        self.is_flying = False
        self.is_held = False  # in place, while the city round the player loads
        self.awaits_floor = False  # likewise, while the building that they may be in does
        self.is_in_lift = False  # likewise, while its doors are shut
        self.is_frozen = False  # by a game's rules; they still look round, and fall
        self.is_hurried = False  # running, with no key held
        self.stick = 0j  # of a gamepad: right + i forwards
        self.pedal = 0.0  # of a gamepad: its right trigger, less its left
        self.surroundings = surroundings
        self.vehicles: Sequence[Box] = ()  # near enough to walk into
        self.carried: Pose | None = None  # the pose of the vehicle that the player is in
        self.camera: Position | None = None  # if the picture is not taken from the eye
        # While there is one, the player keeps still: the tiles under them may not be loaded.
        self.free_camera: FreeCamera | None = None
        self._unspent_s = 0.0
        self._eye_lag_m = 0.0
        self._eyes = (self._eye_now(), self._eye_now())  # before and after the last tick
        self._actions: set[str] = set()

    @property
    def eye(self) -> Position:
        before, after = self._eyes
        return before.towards(after, self._unspent_s / TICK_S)

    @property
    def feet(self) -> Position:
        """Return where the feet are, interpolated between ticks as the eye is."""
        return self.eye.moved(0j, -EYE_HEIGHT_M)

    @property
    def pose(self) -> Pose:
        if self.carried:
            return self.carried
        feet, state, look = self.feet, self.state, (self.heading_deg, self.pitch_deg)
        is_in_the_air = not (self.is_flying or state.is_supported) and bool(state.climb_m_s)
        return Pose(feet.world_cm, feet.height_m, *look, self.is_flying, is_in_the_air)

    def place(self, feet: Position) -> None:
        self.state, self._eye_lag_m = Player(feet), 0.0
        self._eyes = (self._eye_now(), self._eye_now())

    def carry(self, feet: Position, velocity: complex, pose: Pose) -> None:
        """Move with a vehicle for this frame. Nobody walks until `carried` is cleared."""
        self.place(feet)
        self.state, self.carried = Player(feet, velocity, is_supported=True), pose

    def room_beside(self) -> Position | None:
        """Find a place a step away, ahead if it can be, in the same room and over no edge."""
        start, move = self.state.position, self.surroundings.move
        cling_m = 0.0 if self.is_flying else STEP_HEIGHT_M
        needs_floor = not self.is_flying and move(start, 0j, 0.0, cling_m).is_supported
        floors = self.surroundings.floors
        for distance_m, turn_deg in itertools.product(_ASIDE_M, _ASIDE_DEG):
            travel = ahead_of(self.heading_deg + turn_deg) * distance_m
            outcome = move(start, travel, 0.0, cling_m)
            is_free = abs(outcome.travelled - travel) < 0.1 * distance_m
            is_free &= room_round(floors, outcome.position) == room_round(floors, start)
            if is_free and (outcome.is_supported or not needs_floor):
                return outcome.position
        return None

    def turn(self, degrees: complex) -> None:
        """Look round at once, and not on the next tick, so that it never lags."""
        self.heading_deg = (self.heading_deg + degrees.real) % 360.0
        self.pitch_deg = clamp(
            self.pitch_deg - degrees.imag, -_STEEPEST_PITCH_DEG, _STEEPEST_PITCH_DEG
        )

    def advance(self, elapsed_s: float, actions: Collection[str]) -> None:
        if self.is_held or self.awaits_floor or self.is_in_lift or self.carried or self.free_camera:
            return
        self._actions.update(actions)  # kept until a tick has seen them, so that no tap is lost
        self._unspent_s += min(elapsed_s, _LONGEST_FRAME_S)
        if self._unspent_s < TICK_S:
            return
        controls = self._controls(self._actions)
        self._actions.clear()
        while self._unspent_s >= TICK_S:
            self._unspent_s -= TICK_S
            before = self.state
            self.state = step(before, controls, self.surroundings, self.vehicles)
            if before.is_supported and self.state.is_supported:
                self._eye_lag_m += before.position.height_m - self.state.position.height_m
            self._eye_lag_m = clamp(self._eye_lag_m * _STEP_EASING, -STEP_HEIGHT_M, STEP_HEIGHT_M)
            self._eyes = self._eyes[1], self._eye_now()

    def _eye_now(self) -> Position:
        return self.state.position.moved(0j, EYE_HEIGHT_M + self._eye_lag_m)

    def _controls(self, actions: Collection[str]) -> Controls:
        if self.is_frozen:
            return Controls(self.heading_deg, self.pitch_deg, is_flying=self.is_flying)
        return Controls(
            heading_deg=self.heading_deg,
            pitch_deg=self.pitch_deg,
            forward=axis(actions, "forward", "back") or self.stick.imag,
            right=axis(actions, "right", "left") or self.stick.real,
            up=axis(actions, "up", "down"),
            is_running="run" in actions or (self.is_hurried and not self.is_flying),
            is_flying=self.is_flying,
        )
