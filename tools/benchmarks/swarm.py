"""How much of a host's upload the players save it, by passing its packs to each other."""

import argparse
import itertools
import statistics
from typing import TYPE_CHECKING

from netcode.swarm.exchange import DEFAULT_EXCHANGE, EXCHANGES
from netcode.swarm.seeding import DEFAULT_SEEDING, SEEDINGS, FixedRatio
from tools.benchmarks.bluetooth_simulation import simulate
from tools.benchmarks.group_download import heavy_pack, join_together, joiners
from tools.benchmarks.report import Figures, note

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

CLIENTS, PACK_BYTES, UPLOAD_MBIT_S = 16, 20_000_000, 100
_DEVICES = range(2, 17, 2)
_REPEATS = 3  # as in the thesis
_PAIRS = {f"{one} + {other}": (one, other) for one, other in itertools.product(SEEDINGS, EXCHANGES)}
_DEFAULT = f"{DEFAULT_SEEDING} + {DEFAULT_EXCHANGE}"
_THESIS_BEST = 0.71


def _simulated(seeding: str, exchange: str, repeats: int, *, moving: bool) -> Figures:
    by_size = [
        [simulate(devices, seeding, exchange, moving=moving, seed=seed) for seed in range(repeats)]
        for devices in _DEVICES
    ]
    runs = [run for size in by_size for run in size]
    return {
        "saved_share": [round(statistics.mean(r.saved_share for r in one), 3) for one in by_size],
        "mean_saved_share": round(statistics.mean(run.saved_share for run in runs), 3),
        "fairness": round(statistics.mean(run.fairness for run in runs), 3),
        "failed_calls_share": round(statistics.mean(r.failed_calls_share for r in by_size[-1]), 3),
        "overdue": sum(run.overdue for run in runs),
    }


def _real(repeats: int) -> tuple[Figures, Figures]:
    """Measure real downloads with each pair of policies, and from the host alone."""
    pack, bytes_per_s = heavy_pack(PACK_BYTES), UPLOAD_MBIT_S * 1e6 / 8
    runs: dict[str, list[dict[str, float]]] = {name: [] for name in _PAIRS}
    with joiners(CLIENTS) as players:
        note("swarm: from the host alone")
        alone = join_together(players, pack, FixedRatio(1.0), DEFAULT_EXCHANGE, bytes_per_s)
        for _, (name, (seeding, exchange)) in itertools.product(range(repeats), _PAIRS.items()):
            note(f"swarm: {name}")
            runs[name].append(
                join_together(players, pack, SEEDINGS[seeding](), exchange, bytes_per_s)
            )
    medians = {
        name: {key: statistics.median(run[key] for run in some) for key in alone}
        for name, some in runs.items()
    }
    return medians, alone


def run(options: argparse.Namespace) -> Figures:
    repeats = max(round(_REPEATS * options.scale), 1)
    real, alone = _real(repeats)
    note("swarm: the simulation")
    simulation = {
        place: {name: _simulated(*pair, repeats, moving=moving) for name, pair in _PAIRS.items()}
        for place, moving in (("one_room", False), ("moving", True))
    }
    return {
        "clients": CLIENTS,
        "pack_bytes": PACK_BYTES,
        "host_upload_mbit_s": UPLOAD_MBIT_S,
        "policies": _DEFAULT,
        **real[_DEFAULT],
        "speedup": round(alone["time_s"] / real[_DEFAULT]["time_s"], 2),
        "host_only": alone,
        "real": real,
        "simulation": {"devices": list(_DEVICES), **simulation},
    }


def draw(figures: Figures, figure: "SubFigure") -> None:
    room, moving, real = figure.subplots(1, 3, sharey=True)
    simulation = figures["simulation"]
    for place, (name, (seeding, exchange)) in enumerate(_PAIRS.items()):
        colour = f"C{list(SEEDINGS).index(seeding)}"
        dashes = (":", "--", "-")[list(EXCHANGES).index(exchange)]
        for axes, key in ((room, "one_room"), (moving, "moving")):
            shares = [100 * share for share in simulation[key][name]["saved_share"]]
            axes.plot(simulation["devices"], shares, dashes, color=colour, label=name)
        one = figures["real"][name]
        bar = real.bar(place, 100 * one["saved_share"], color=colour)
        real.bar_label(
            bar, [f"{one['time_s']:.1f} s"], label_type="center", rotation=90, color="white"
        )
    real.set_xticks(
        range(len(_PAIRS)), [pair[1] for pair in _PAIRS.values()], rotation=60, ha="right"
    )
    real.set_title(
        f"{CLIENTS} real clients, 20 MB\n(host alone: {figures['host_only']['time_s']:.0f} s)"
    )
    room.set(title="Simulated Bluetooth,\nin one room", xlabel="devices", ylim=(0, 100))
    room.set_ylabel("bytes not from the host, %")
    moving.set(title="Simulated Bluetooth,\nmoving between rooms", xlabel="devices")
    for axes in (room, moving, real):
        axes.axhline(100 * _THESIS_BEST, color="grey", linewidth=0.8, label="the thesis's best")
    figure.legend(*room.get_legend_handles_labels(), loc="outside right center", frameon=False)
