"""Whether a face can be tracked on this machine, for `doctor`."""

from engine.core.folders import IS_BUNDLE
from engine.tracking.cameras import cameras
from engine.tracking.landmarks import Landmarker
from engine.tracking.models import (
    MODEL_BYTES,
    NO_EXTRA,
    TrackingError,
    is_installed,
    model_folder,
    named_folder,
)


def check_tracking() -> tuple[bool, str, str]:
    """Return whether it can, what was found, and advice. No camera is switched on."""
    if not is_installed():
        advice = "This bundle was made without it." if IS_BUNDLE else f"{NO_EXTRA.capitalize()}."
        return False, "the extra for tracking faces is not installed", advice
    fetching = f"'everstreet head track PICTURE' fetches them ({MODEL_BYTES / 1e6:.0f} MB)."
    if not (folder := named_folder() or model_folder()):
        return False, "the face models have not been fetched", fetching
    try:
        Landmarker(folder)
    except TrackingError as error:
        return False, str(error), "" if named_folder() else fetching
    if not (names := cameras()):
        return False, "the face models load, but there is no camera", "A video can stand in."
    return True, f"the face models load; cameras: {', '.join(names)}", ""
