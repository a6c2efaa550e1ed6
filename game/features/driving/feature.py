"""Getting in and out of vehicles, and being moved by the one that the player is in."""

from concurrent.futures import Future
from typing import NamedTuple

from engine.city import City
from engine.core.plane import clamp
from engine.sim.drivable import kind_named, kinds_to_drive
from engine.sim.driving import DriverControls
from game.core.interval import Interval
from game.core.language import _
from game.features.base import Context, Feature, Frame
from game.features.driving.boarding import Chance, best_chance, way_out
from game.features.driving.own_vehicle import OwnVehicle
from game.features.driving.roadside import Roadside, first_free, roadside
from game.features.driving.seats import Carrier, Seat, carrier_of, seated
from game.features.driving.seen import Seen
from game.features.driving.street import Street, walker_box
from game.features.indoors.feature import Indoors
from game.features.indoors.lifts import Lifts
from game.features.indoors.way_out import WayOut
from game.features.multiplayer.feature import Players
from game.scene.local_player import axis
from netcode.client.client import News
from netcode.protocol.messages import Declined, Placed, Presence
from netcode.protocol.poses import BodyId, Pose
from netcode.protocol.vehicles import Lift, OnBus, Ride

_BUMPING_M, _ROOM_M = 12.0, 70.0
_STOPPED_M_S = 1.0
_PUSHED = 0.5
_SUNK_S = 1.5
_ASKING_THE_HOST_M = 12.0  # a longer jump could look like cheating
_SWAPPING_M = 25.0
_ABOVE_TRAFFIC_M, _ALOFT_M = 3.0, 40.0
_QUIET_EVERY_S = 0.1


class _Search(NamedTuple):
    kind: int
    is_call: bool  # or else the player is in it, and wants the road
    found: Future[Roadside | None]


class Driving(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"ride": self._get_in_or_out, "call": self._call_or_go_out}
        self.street, self._players = Street(context.viewer), context.get(Players)
        self._indoors, self._lifts = context.get(Indoors), context.get(Lifts)
        self.own: OwnVehicle | None = None
        self.seat: Lift | OnBus | None = None  # in a vehicle that the player does not drive
        self.inside: Seen | None = None  # the vehicle that the player is in
        self.seats: dict[BodyId, Seat] = {}
        self.chance: Chance | None = None
        self.has_guide = False  # with the player; whoever seats her says so
        self._search: _Search | None = None
        self._is_stopping = self._has_asked_to_move = False
        self._quiet = Interval(_QUIET_EVERY_S)
        self._resume()

    @property
    def driven(self) -> OwnVehicle | None:
        return self.own if self.own and self.own.is_driven else None

    @property
    def is_indoors(self) -> bool:
        return self._indoors.whereabouts is not None and not self.inside

    @property
    def can_call(self) -> bool:
        return bool(kinds_to_drive(self.street.traffic)) and self.context.client.games.may("drive")

    @property
    def ride(self) -> Ride:
        return Ride(self.own.record if self.own else None, self.seat)

    def call_kind(self, name: str) -> None:
        """Call one kind of vehicle, for a player who is on foot and outdoors."""
        self._call(kind_named(self.street.traffic, name))

    def advance(self, frame: Frame) -> None:
        context, player, client = self.context, self.context.player, self.context.client
        if "pad_down" in frame.input.pressed:
            self._use_pad_button()
        if self._is_quiet() and not self._quiet.tick(frame.elapsed_s):
            return
        feet, own = player.state.position, self.own
        others = {slot: one for slot, one in client.players.items() if slot != client.slot}
        self.street.note([self.ride, *(one.ride for one in others.values() if one.ride)])
        in_the_way = [own.seen.box] if own else []
        up_m = feet.height_m - player.surroundings.ground_m(feet)
        if up_m < _ABOVE_TRAFFIC_M and not self.inside:
            in_the_way.append(walker_box(feet))
        self.street.advance(
            feet,
            in_the_way,
            others,
            self._players.poses,
            self._players.elapsed_s,
            is_aloft=up_m > _ALOFT_M,
        )
        if self._search and self._search.found.done():
            self._finish_search(self._search)
        is_carried_off = self.seat and player.is_frozen
        if self.inside and (player.is_flying or is_carried_off or context.refuses("drive")):
            self._get_out()
        if (driven := self.driven) and not (
            frame.is_paused or player.is_held or player.free_camera
        ):
            self._drive(driven, frame)
        self._be_carried(others)
        if not self.inside:
            self._walk()
        client.ride(self.ride)
        context.devices.is_driving = bool(self.driven)

    def show(self, frame: Frame) -> None:
        self.street.show(self.own.seen if self.own else None, frame.view.eye.cell)

    def receive(self, news: News) -> None:
        client = self.context.client
        if isinstance(news, Placed):
            self._be_placed(news)
        elif isinstance(news, Declined) and (own := client.players.get(client.slot)):
            granted, self._has_asked_to_move = own.ride or Ride(), False
            has_lost_vehicle = self.own and self.own.taken is not None and not granted.vehicle
            if self.inside and (has_lost_vehicle or self.seat != granted.seat):
                self._get_out()
            self.own = None if has_lost_vehicle else self.own

    def change_city(self, before: City) -> None:
        """The streets may have moved, so a driver is put back on one."""
        own, self._search = self.own, None
        self.street.close()
        self.street = Street(self.context.viewer)
        kind = kind_named(self.street.traffic, own.kind.name) if own else None
        if self.inside and (kind is None or self.seat):
            self._get_out()
        self.own = self.chance = None
        if own and kind is not None:
            self.own = OwnVehicle(self.street.traffic, kind, own.looks, None, own.seen.pose)
            self.own.is_driven = own.is_driven
            if own.is_driven and before.layout.rules != self.context.city.layout.rules:
                self._call()

    def close(self) -> None:
        self.context.devices.is_driving = False
        self.street.close()

    def _is_quiet(self) -> bool:
        """Say whether no vehicle needs placing in every frame, as is so for most of a walk."""
        if self.inside or self.seats or self._search or self.street.has_late:
            return False
        players = self.context.client.players.values()
        return not any(one.ride.is_driving or one.ride.seat for one in players if one.ride)

    def _resume(self) -> None:
        """A player who left the game in their vehicle, and starts at the same place, is in it."""
        offer, traffic = self.context.client.offer, self.street.traffic
        if not (offer and offer.spot and (saved := offer.vehicle)):
            return
        if (kind := kind_named(traffic, saved.kind)) is not None:
            pose = Pose.of(saved.left_at or offer.spot)
            self.own = OwnVehicle(traffic, kind, saved.looks, saved.taken, pose)
            if not saved.left_at and pose.at_cm == self.context.player.state.position.world_cm:
                self._get_in(Chance(self.own.seen))

    def _walk(self) -> None:
        player, own = self.context.player, self.own.seen if self.own else None
        feet = player.state.position
        player.vehicles = self.street.boxes(feet, _BUMPING_M) + ([own.box] if own else [])
        self.chance = best_chance(self.street, feet, own, self.context.client.players)
        is_barred = self.is_indoors or not self.context.client.games.may("drive")
        self.chance = None if is_barred else self.chance

    def _drive(self, driven: OwnVehicle, frame: Frame) -> None:
        context, held = self.context, {*frame.input.actions, *frame.input.held_actions}
        player, motion = context.player, driven.motion
        if player.is_frozen:
            driven.halt()
            return
        # A touch screen has only a stick. A thumb that steers strays up and down a little.
        pushed = player.stick.imag * (abs(player.stick.imag) > _PUSHED)
        pedal = axis(held, "forward", "back") or player.pedal or pushed
        right = axis(held, "right", "left") or player.stick.real * abs(player.stick.real)
        self._is_stopping &= pedal <= 0.0 or "forward" not in frame.input.actions
        if self._is_stopping or context.screen.panels.top:  # nobody has their hands on the wheel
            pedal = -clamp(motion.speed_m_s / _STOPPED_M_S, -1.0, 1.0)
            pedal *= abs(motion.speed_m_s) > 0.5 * _STOPPED_M_S
        controls = DriverControls(pedal, right, "up" in held)
        vehicles = self.street.boxes(motion.position, _BUMPING_M)
        driven.advance(frame.elapsed_s, controls, player.surroundings, vehicles)
        if driven.motion.is_in_water and driven.stuck_s > _SUNK_S:
            self._call()
        elif self._is_stopping and abs(driven.motion.velocity) < _STOPPED_M_S:
            self._get_out()

    def _be_carried(self, others: dict[int, Presence]) -> None:
        street, slot, ride = self.street, self.context.client.slot, self.ride
        riders = {BodyId(slot): ride, **({BodyId(slot, True): ride} if self.has_guide else {})}
        for other in others.values():
            if other.ride:
                riders[BodyId(other.slot)] = other.ride
                if other.companion and other.companion.mode == "ride":
                    riders[BodyId(other.slot, is_guide=True)] = other.ride
        vehicles: dict[Carrier, Seen] = {
            driver: one for driver, one in street.friends.by_slot.items() if not one.is_parked
        }
        for key in street.boarded:
            if seen := street.with_key(key):
                vehicles[OnBus(key)] = seen
        if driven := self.driven:
            vehicles[slot] = driven.seen
        carrier = carrier_of(slot, ride)
        if carrier is not None and carrier in vehicles:
            self.inside = inside = vehicles[carrier]
            self.context.player.carry(inside.box.position, inside.box.velocity, inside.pose)
        elif self.inside:  # its driver has got out, or has gone
            self._get_out()
        self.seats = dict(seated(street.traffic, street.models.seats, vehicles, riders))
        self._players.seat({body: (one.pose, one.how) for body, one in self.seats.items()})

    def _get_in_or_out(self) -> None:
        context = self.context
        if self.inside and context.refuses("move"):
            return
        if driven := self.driven:
            self._is_stopping = not driven.motion.is_in_water
        elif self.inside:
            self._get_out()
        elif self.is_indoors:
            if not self._lifts.lift:  # where the key chooses a floor
                key = context.keys.name("call")
                context.notices.tell(
                    _("No vehicle comes in here. {key} takes you out to the street.", key=key)
                )
        elif context.refuses("drive"):
            return
        elif self.chance:
            self._get_in(self.chance)
        else:
            key = context.keys.name("call")
            context.notices.tell(_("Nothing to get into here. {key} calls a vehicle.", key=key))

    def _use_pad_button(self) -> None:
        """The button for flying down is idle on the ground, and a gamepad has no other to spare."""
        if self.inside or self.chance:
            self._get_in_or_out()
        elif not (self.context.player.is_flying or self.is_indoors):
            self._call()

    def _get_in(self, chance: Chance) -> None:
        seen, self.seat, self.chance = chance.vehicle, chance.seat, None
        if chance.taken is not None:
            looks = int(seen.looks * 256) % 256
            self.own = OwnVehicle(self.street.traffic, seen.kind, looks, chance.taken, seen.pose)
        if self.own and not self.seat:
            self.own.is_driven = True
        self.inside, self.context.player.is_flying = seen, False

    def _get_out(self, *, stays: bool = False) -> None:
        """With `stays`, the player has been put somewhere else already."""
        player, inside = self.context.player, self.inside
        if driven := self.driven:
            driven.park()
        self.seat = self.inside = None
        self._is_stopping, player.carried = False, None
        if inside and not stays:
            player.place(way_out(self.street, inside.box, player.surroundings))
            player.pitch_deg = 0.0

    def _be_placed(self, placed: Placed) -> None:
        was_asked_for, self._has_asked_to_move = self._has_asked_to_move, False
        is_correction = placed.cause == "too fast"
        if is_correction and isinstance(self.seat, Lift):  # the driver has gone back to the road
            self.context.client.visit(self.seat.driver)
            self._has_asked_to_move = True
        elif not (was_asked_for or is_correction):
            self._get_out(stays=True)
        elif driven := self.driven:
            driven.place(Pose.of(placed.spot))
        if placed.vehicle and (kind := kind_named(self.street.traffic, placed.vehicle)) is not None:
            looks, self._search = self.context.client.key[0], None
            self.own = OwnVehicle(self.street.traffic, kind, looks, None, Pose.of(placed.spot))
            self._get_in(Chance(self.own.seen))

    def _call_or_go_out(self) -> None:
        self.context.get(WayOut).go() if self.is_indoors else self._call()

    def _kinds(self) -> list[int]:
        """List the city's own kinds, and then those that the player's items call."""
        traffic, items = self.street.traffic, self.context.city.design.items
        owned = {items[one].vehicle for one in self.context.client.games.bag.items if one in items}
        earned = (k for k, one in enumerate(traffic.vehicles) if one.name in owned)
        return list(dict.fromkeys((*kinds_to_drive(traffic), *earned)))

    def _call(self, wanted: int | None = None) -> None:
        """On foot, a second call brings the next kind."""
        context, own, kinds = self.context, self.own, self._kinds()
        if self._search or self.seat or context.refuses("drive"):
            return
        if not kinds:
            context.notices.tell(_("There is nothing to drive in this city."))
            return
        kind, is_call = own.number if own else kinds[0], not self.driven
        if own and is_call and own.seen.box.gap_m(context.player.feet) < _SWAPPING_M:
            kind = kinds[(kinds.index(kind) + 1) % len(kinds) if kind in kinds else 0]
        kind = kind if wanted is None else wanted
        what = context.city, self.street.traffic.vehicles[kind], context.player.pose
        self._search = _Search(
            kind, is_call, context.worker.submit(roadside, *what, at_kerb=is_call)
        )

    def _finish_search(self, search: _Search) -> None:
        context, street, self._search = self.context, self.street, None
        feet, driven = context.player.feet, self.driven
        if search.is_call == bool(driven) or self.seat:  # the player has got in or out since
            return
        if (found := search.found.result()) is None:
            context.notices.tell(_("There is no road near here."))
            self._get_out() if driven and driven.motion.is_in_water else None
            return
        others = street.boxes(feet, _ROOM_M) + ([] if driven else [walker_box(feet)])
        pose = first_free(found.poses, street.traffic.vehicles[search.kind], others)
        distance_m = abs(feet.metres_from(pose.at_cm))
        if not driven:
            looks = self.own.looks if self.own else context.client.key[0]
            self.own = OwnVehicle(street.traffic, search.kind, looks, None, pose)
            text = _(
                "Your vehicle is {distance} m away, on {street}. {key} again for another kind.",
                distance=round(distance_m),
                street=found.street,
                key=context.keys.name("call"),
            )
            context.notices.tell(text)
        elif distance_m > _ASKING_THE_HOST_M and context.refuses("travel"):
            self._get_out() if driven.motion.is_in_water else None
        elif distance_m > _ASKING_THE_HOST_M and context.client.status == "online":
            context.client.teleport(pose)
            self._has_asked_to_move, driven.stuck_s = True, 0.0
        else:
            driven.place(pose)
            context.player.heading_deg = pose.heading_deg
