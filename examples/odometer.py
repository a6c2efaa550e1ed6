"""A feature of your own: F4 tells how far you have come. Run it as you would `everstreet play`.

To make a feature part of the game, put it in game/features and list it in game/app/feature_list.py.
"""

from game.app.feature_list import FEATURES
from game.cli import main
from game.features.base import Context, Feature, Frame
from game.input.keys import add_action

ODOMETER = add_action("odometer", "Distance so far", "f4")


class Odometer(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {ODOMETER: self.tell}
        self.distance_m = 0.0

    def advance(self, frame: Frame) -> None:
        if not frame.is_paused:
            self.distance_m += abs(frame.view.velocity) * frame.elapsed_s

    def tell(self) -> None:
        self.context.notices.tell(f"You have come {self.distance_m:.0f} m")


if __name__ == "__main__":
    FEATURES.append(Odometer)
    raise SystemExit(main())
