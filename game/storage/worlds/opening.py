"""From what the user asked for to a world that is open. Only making a city loads Numba."""

import contextlib
import logging
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from content.bundles import Bundle
from content.unpacking import unpacked
from engine.core.folders import HOME_VARIABLE, is_writable
from engine.core.translatable import message
from game.core.errors import InputError, as_input_errors
from game.core.seeds import DEFAULT_SEED, LONGEST_SEED, WORLD_RADIUS_M
from game.storage.worlds import files, names
from game.storage.worlds.database import DamagedError, Database
from game.storage.worlds.file_guard import FileGuard
from game.storage.worlds.making import MadeWorld, Prepare, city_of, load_kernels, make, probe
from game.storage.worlds.names import saved_worlds
from game.storage.worlds.origins import read_bundles, read_world, write_origins
from game.storage.worlds.packs import id_of, label, read_over_default
from game.storage.worlds.request import WorldRequest
from game.storage.worlds.schema import UNKNOWN_PROBE
from game.storage.worlds.store import WorldStore, check_for_gaps, new_database, unsaved_store
from netcode.host.store import StoreError
from netcode.protocol.values import World

if TYPE_CHECKING:
    from engine.city import City

__all__ = ["OpenWorld", "WorldRequest", "open_world", "saved_worlds"]
_log = logging.getLogger(__name__)


@dataclass
class OpenWorld:
    store: WorldStore
    folders: list[Path]  # its packs, for `PackStack.of`
    path: Path | None  # none if it is not saved
    bundles: Sequence[Bundle]  # those that were asked for, which may not be its own
    _prepare: Prepare
    _city: "City | None" = None

    @property
    def world(self) -> World:
        return self.store.world

    @property
    def sources(self) -> list[Path]:
        """Return where each pack is edited, or else where its copy is."""
        given = {one.digest: Path(one.source) for one in self.bundles}
        pairs = zip(self.world.packs, self.folders, strict=True)
        return [given.get(pack.digest, folder) for pack, folder in pairs]

    def city(self) -> "City":
        if self._city is None:
            city = city_of(self.world.seed, self.folders)
            self.check_city(probe(city, self._prepare))
            self._city = city
        return self._city

    @property
    def has_city(self) -> bool:
        return self._city is not None

    def check_city(self, generated_probe: bytes) -> None:
        """Raise `InputError` if it is not the saved probe. A world that has none yet takes it."""
        if self.world.probe == UNKNOWN_PROBE:
            self.store.set_probe(generated_probe)
        elif generated_probe != self.world.probe:
            raise _different_city(self.path)

    def close(self) -> None:
        """Close its `Hosting` first, which does the saving."""
        self.store.close()


def _different_city(path: Path | None) -> InputError:
    return InputError(
        f"{path}: this release generates a different city from the one that was saved. Open it "
        "with the release that made it, or move it to this one with --update-packs."
    )


def open_world(request: WorldRequest, prepare: Prepare = load_kernels) -> OpenWorld:
    """Raises `InputError` if the request or the file is at fault, and else `RuntimeError`."""
    name = None if request.name is None else names.checked_name(request.name)
    seed = DEFAULT_SEED if request.seed is None else request.seed
    todays = read_over_default(request.packs)
    given = todays[1:]
    if not is_writable(folder := names.worlds_folder()):
        cause = f"cannot write to {folder}; set {HOME_VARIABLE} to a writable folder"
        if name is not None:
            raise RuntimeError(f"the world '{name}' cannot be kept: {cause}")
        _log.warning("this world will not be saved: %s", cause)
        name = next(names.names_for(seed, [one.name for one in given]))
        made = make(_draft(name, seed, request), todays, prepare, is_kept=False)
        return OpenWorld(unsaved_store(made.world), made.folders, None, todays, prepare, made.city)
    name = name or _own_name(seed, given, must_be_new=request.must_be_new)
    path, made_now = names.path_of(name), None
    if not os.path.lexists(path):
        made_now = _create(path, _draft(name, seed, request), todays, prepare)
    if request.must_be_new and not made_now:
        raise InputError(
            message("there is a world called '{name}' already; choose another name", name=name)
        )
    with as_input_errors(DamagedError), contextlib.ExitStack() as on_failure:
        database = on_failure.enter_context(contextlib.closing(files.lock(path)))
        opened = _open(database, path, request, todays, prepare, made_now)
        on_failure.pop_all()
    return opened


def _own_name(seed: str, given: Sequence[Bundle], *, must_be_new: bool) -> str:
    """Choose the first name that is free or is this world's. Another world may have taken one."""
    packs = [id_of(one).name for one in given]
    for name in names.names_for(seed, packs):
        if not os.path.lexists(path := names.path_of(name)):
            return name
        world = names.world_in(path)
        is_it = not world or (world.seed, [one.name for one in world.packs[1:]]) == (seed, packs)
        if is_it and not must_be_new:
            return name
    raise InputError("too many worlds are named for this seed; name one with --world")


def _draft(name: str, seed: str, request: WorldRequest) -> World:
    at = request.at or 0j
    if not all(abs(part) <= 100 * WORLD_RADIUS_M for part in (at.real, at.imag)):
        raise InputError(f"the world ends {WORLD_RADIUS_M:.0e} m from the origin")
    if len(seed) > LONGEST_SEED or seed != seed.encode(errors="replace").decode():
        raise InputError(f"a world's seed must be valid text, of at most {LONGEST_SEED} characters")
    return World(os.urandom(16), name, seed, 0, (), b"", round(at.real), round(at.imag))


def _create(
    path: Path, draft: World, bundles: Sequence[Bundle], prepare: Prepare
) -> MadeWorld | None:
    """Returns None if another process made the world first."""
    made = make(draft, bundles, prepare, is_kept=True)
    with contextlib.closing(new_database(str(path))) as database:
        write_origins(database, made.world, bundles)
        return made if files.publish(database, path) else None


def _open(
    database: Database,
    path: Path,
    request: WorldRequest,
    todays: Sequence[Bundle],
    prepare: Prepare,
    made: MadeWorld | None,
) -> OpenWorld:
    from engine.world.rules import GENERATOR_VERSION  # here, since it loads NumPy

    world = read_world(database)
    if world.generator > GENERATOR_VERSION:
        raise files.newer(database, "generator", world.generator, GENERATOR_VERSION)
    if world.generator < GENERATOR_VERSION and not request.update_packs:
        raise _different_city(path)
    if request.seed not in (None, world.seed):
        raise InputError(
            f"the world '{world.name}' has the seed '{world.seed}', not '{request.seed}'; "
            "leave out --seed, or choose another --world"
        )
    own = read_bundles(database, world)
    check_for_gaps(database)
    if not made and (wanted := _wanted_packs(world.name, own, todays, request)):
        made = make(world, wanted, prepare, is_kept=True)
        if replace(made.world, probe=UNKNOWN_PROBE) == world:  # only its probe was lacking
            write_origins(database, made.world, wanted)
        elif made.world != world:
            backup = files.back_up(database, path, "before-update")
            write_origins(database, made.world, wanted)
            _log.info("'%s' now has %s; as it was, it is %s", world.name, _listed(wanted), backup)
    folders = made.folders if made else [unpacked(one) for one in own]
    try:
        files.back_up(database, path, files.LAST_OPENED)
    except StoreError as error:
        _log.warning("no backup was made: %s", error)
    with contextlib.suppress(OSError):
        os.utime(path)  # which is when it was last played
    store = WorldStore(database, made.world if made else world, FileGuard(database, path))
    return OpenWorld(store, folders, path, todays, prepare, made.city if made else None)


def _listed(bundles: Sequence[Bundle]) -> str:
    return ", ".join(label(id_of(one)) for one in bundles) or "no extra pack"


def _wanted_packs(
    name: str, own: Sequence[Bundle], todays: Sequence[Bundle], request: WorldRequest
) -> list[Bundle] | None:
    """Both lists start with a default pack. Returns None if the world stays as it is."""
    (own_default, *own_mods), (default, *mods) = own, todays
    if not request.packs:
        mods = own_mods
    is_changed = [one.digest for one in mods] != [one.digest for one in own_mods]
    # A modder who names no world wants to see their edits, as `shot` and `map` would show them.
    if request.update_packs or (is_changed and request.name is None):
        return [default, *mods]
    if [one.name for one in mods] != [one.name for one in own_mods]:
        raise InputError(
            f"the world '{name}' was made with {_listed(own_mods)}, not {_listed(mods)}; leave out "
            "--pack to play it as it was, or add --update-packs to move it to these"
        )
    pairs = zip((own_default, *own_mods), (default, *mods), strict=True)
    if changed := [new for old, new in pairs if old.digest != new.digest]:
        _log.info(
            "'%s' keeps the packs that it was made with; --update-packs moves it to %s",
            name,
            _listed(changed),
        )
    return None
