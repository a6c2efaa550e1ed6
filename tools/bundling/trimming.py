"""Taking out of a runtime what the game never loads."""

import itertools
import shutil
from collections.abc import Iterable
from pathlib import Path

from tools.bundling.targets import MINGW, WINDOWS, Target, run

_OF_THE_LIBRARY = """
    config-* curses distutils ensurepip idlelib lib2to3 pydoc_data test tkinter turtledemo venv
    lib-dynload/_tkinter* lib-dynload/_test* lib-dynload/_curses* lib-dynload/readline*
"""
_OF_THE_PACKAGES = """
    pip pip-* setuptools setuptools-* wheel wheel-* _distutils_hack distutils-* *.whl bin include
    **/tests **/*.pyi **/*.pxd **/*.pyx **/*.lib **/*.a **/*.h **/*.chm */direct_url.json
    adodbapi isapi pythonwin win32comext win32/Demos win32/scripts win32/test win32com/test
    comtypes/test numpy/distutils pydantic/v1 PIL/_avif* pillow.libs/libavif*
    font_source_sans_pro/files/*.otf font_source_sans_pro/files/*[krt].ttf
    scipy/cluster scipy/integrate scipy/io scipy/ndimage scipy/odr scipy/signal scipy/stats
    _sounddevice_data/*/*.dylib _sounddevice_data/*/*32bit* _sounddevice_data/*/*arm64*
    _sounddevice_data/*/*asio* deploy_libs direct panda3d_tools pandac panda3d/models
    lupa/*.c lupa/*.pxi lupa/lua5[!4].* lupa/luajit*
    ai_edge_litert/vendors ai_edge_litert/tools ai_edge_litert/*Accelerator*
"""
# Of Panda3D's modules, the game uses only `core`, with OpenGL and OpenAL.
_OF_PANDA = """
    _rplight.* ai.* bullet.* direct.* egg.* fx.* interrogatedb.* ode.* physics.* skel.* vision.*
    vrpn.* av* sw* cgD3D9* d3dx* fmod* *assimp* *p3direct* *ffmpeg* *fmod* *ptloader* *tinydisplay*
    *p3vision* *vrpn* *pandaai* *bullet* *dx9* *pandaegg* *pandafx* *pandaode* *physics* *skel*
"""
_WITH_SYMBOLS = """
    lib-dynload/*.so */llvmlite/binding/*.so */DracoPy*.so */aiohttp/**/*.so */zeroconf/**/*.so
"""
_LINUX_LIBRARIES = """
    libbz2.so.1.0 libcrypto.so.3 libexpat.so.1 libffi.so.8 liblzma.so.5 libsqlite3.so.0 libssl.so.3
    libuuid.so.1 libz.so.1
"""


def _remove(paths: Iterable[Path]) -> None:
    for path in list(paths):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def _remove_matches(folder: Path, patterns: str) -> None:
    for pattern in patterns.split():
        _remove(folder.glob(pattern))


def _keep_only(runtime: Path, kept: Iterable[Path]) -> None:
    """A link that is kept becomes a file, since few programs unzip links."""
    kept = set(kept)
    for link in list(filter(Path.is_symlink, kept)):
        link.resolve().replace(link)
    folders = {parent for one in kept for parent in one.parents if parent.is_relative_to(runtime)}
    _remove(one for folder in folders for one in folder.iterdir() if one not in kept | folders)


def trim(target: Target, runtime: Path) -> None:
    kept = [runtime / name for name in (target.python, target.windowless_python, target.library)]
    if target == WINDOWS:
        for library in runtime.glob("Library/bin/*.dll"):  # only an activated Python looks there
            library.replace(runtime / library.name)
        _remove_matches(runtime, "t[ck]*.dll vcamp* vccorlib* DLLs/_t[ek]* DLLs/*.pdb")
        run(f"{MINGW}-strip", *(runtime / target.packages).glob("vosk/*.dll"))  # half is debug data
        kept += [runtime / "DLLs", *runtime.glob("*.dll")]
    else:
        kept += [runtime / "lib" / name for name in _LINUX_LIBRARIES.split()]
        found = ((runtime / target.library).glob(pattern) for pattern in _WITH_SYMBOLS.split())
        run("strip", runtime / target.python, *itertools.chain(*found))
    _keep_only(runtime, kept)
    _remove_matches(runtime / target.library, _OF_THE_LIBRARY)
    _remove_matches(runtime / target.packages, _OF_THE_PACKAGES)
    _remove_matches(runtime / target.packages / "panda3d", _OF_PANDA)
