"""What a pack says about its traffic."""

from dataclasses import dataclass
from enum import IntEnum

from engine.core.materials import Colour
from engine.core.space import Vec
from engine.traffic.vehicle_model import VehicleModel


class Service(IntEnum):
    """How a kind of vehicle gets about."""

    PRIVATE = 0  # from one garage to another
    BUS = 1  # round a loop of main streets, with stops
    BOAT = 2  # up and down main canals


@dataclass(frozen=True)
class VehicleKind:
    name: str
    service: Service
    share: float  # of the moving vehicles of its service
    parked_share: float
    length_m: float
    width_m: float
    height_m: float
    top_m_s: float  # in traffic
    colours: tuple[Colour, ...]
    model: str = "saloon"  # a built-in shape, or the file that `own_model` was read from
    own_model: VehicleModel | None = None
    seats: tuple[Vec, ...] = ()  # in place of the model's

    def colour_of(self, looks: float) -> Colour:
        return self.colours[int(looks * len(self.colours))]


@dataclass(frozen=True)
class Traffic:
    """Numbers are for a kilometre of one side of a street at the busiest hour, by district."""

    main_cars: float
    cars: tuple[float, ...]
    people: tuple[float, ...]
    car_colours: tuple[Colour, ...]
    coat_colours: tuple[Colour, ...]
    has_signs: bool
    sign_colour: Colour
    vehicles: tuple[VehicleKind, ...] = ()
    keeps_left: bool = False
    has_signals: bool = False
    parked: float = 0.0  # the share of kerbside spaces that are taken
    vehicles_by_hour: tuple[float, ...] = (1.0,) * 24  # shares of the busiest hour's
    people_by_hour: tuple[float, ...] = (1.0,) * 24
