"""What a driver is told and hears: the speed, the keys that matter here, and the engine."""

from engine.render.engine_note import EngineNote, Running
from engine.sim.drivable import handling_of
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.driving.boarding import invitation
from game.features.driving.dashboard import Dashboard
from game.features.driving.feature import Driving
from game.features.driving.seen import has_engine
from game.features.hud.help import Help

_KEYS_SHOWN_S, _STUCK_S = 10.0, 1.5
_LONG_RUN_S = 12.0  # after running for this long, a player is told that they need not


class Instruments(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.dashboard, self._driving = Dashboard(context.screen.overlay), context.get(Driving)
        self._help = context.get(Help)
        self._note: EngineNote | None = None  # many games never need it
        self._inside_s = self._run_s = 0.0
        self._knows_calling = "call" in context.player_file.remembered.known_actions

    def show(self, frame: Frame) -> None:
        inside = self._driving.inside
        self._inside_s = self._inside_s + frame.elapsed_s if inside else 0.0
        self._knows_calling |= "call" in frame.input.actions
        self._run_s += frame.elapsed_s * ("run" in frame.input.held_actions or self._has_run)
        is_covered = self.context.screen.panels.top is not None or self._help.is_wanted
        speed_m_s = abs(inside.box.velocity) if inside and not is_covered else None
        self.dashboard.show(speed_m_s, "" if is_covered else self._prompt())
        if inside and not self._note:
            self._note = EngineNote(self.context.worker)
        if self._note:
            self._note.set(None if frame.is_paused else self._running(), frame.elapsed_s)

    def close(self) -> None:
        if self._note:
            self._note.close()

    @property
    def _has_run(self) -> bool:
        return self._run_s > _LONG_RUN_S

    def _prompt(self) -> str:
        driving, name, players = self._driving, self.context.keys.name, self.context.client.players
        if (driven := driving.driven) and driven.stuck_s > _STUCK_S:
            return _("{key} to get back on the road", key=name("call"))
        if driven and self._inside_s < _KEYS_SHOWN_S:
            return _(
                "{forward} go  ·  {back} brake  ·  {up} handbrake  ·  "
                "{camera} view  ·  {ride} get out",
                **{action: name(action) for action in ("forward", "back", "up", "camera", "ride")},
            )
        if driving.seat and driving.inside:
            is_due = self._inside_s < _KEYS_SHOWN_S or abs(driving.inside.box.velocity) < 1.0
            return _("{key} to get out", key=name("ride")) if is_due else ""
        if driving.chance:
            return invitation(driving.street, driving.chance, name("ride"), players)
        is_due = self._has_run and self._run_s < _LONG_RUN_S + _KEYS_SHOWN_S
        is_due &= not driving.is_indoors
        if is_due and not (self._knows_calling or driving.own) and driving.can_call:
            return _("{key} to call a vehicle", key=name("call"))
        return ""

    def _running(self) -> Running | None:
        if (inside := self._driving.inside) is None:
            return None
        kind, box = self._driving.street.traffic.vehicles[inside.kind], inside.box
        local = box.velocity * box.ahead.conjugate()
        running = Running(local.real / handling_of(kind).top_m_s, has_engine=has_engine(kind))
        if driven := self._driving.driven:
            pedal = 0.0 if inside.is_braking else driven.controls.pedal
            heard = pedal, abs(local.imag), driven.knock_m_s
            return Running(running.speed_share, *heard, running.has_engine)
        return running
