"""Making the player's settings take effect."""

from engine.render.audio import set_master_volume
from game.input.devices import Devices
from game.scene.viewer import Viewer
from game.storage.settings import Settings


def apply_settings(settings: Settings, viewer: Viewer, devices: Devices) -> None:
    """Apply the field of view, the mouse and the volume. This is cheap enough for every frame."""
    viewer.field_of_view_deg = settings.field_of_view_deg
    devices.mouse_speed, devices.inverts_look = settings.mouse_speed, settings.invert_look
    devices.use_mouse_mode(settings.mouse_mode)
    set_master_volume(settings.volume)
