"""How much of a host's upload the players save it, by passing its packs to each other."""

import argparse
import itertools
import statistics
from collections.abc import Sequence
from typing import TYPE_CHECKING

from netcode.swarm.exchange import DEFAULT_EXCHANGE, EXCHANGES
from netcode.swarm.seeding import DEFAULT_SEEDING, SEEDINGS, FixedRatio
from tools.benchmarks.bluetooth_simulation import simulate
from tools.benchmarks.group_download import heavy_pack, join_together, joiners
from tools.benchmarks.report import Figures, note

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

CLIENTS, PACK_BYTES, UPLOAD_MBIT_S = 16, 20_000_000, 100
_REPEATS = 3  # as in the thesis
_PAIRS = {f"{one} + {other}": (one, other) for one, other in itertools.product(SEEDINGS, EXCHANGES)}
DEFAULT_PAIR = f"{DEFAULT_SEEDING} + {DEFAULT_EXCHANGE}"
_THESIS_BEST = 0.71


def _simulated(
    seeding: str, exchange: str, sizes: Sequence[int], repeats: int, *, moving: bool
) -> Figures:
    by_size = [
        [simulate(devices, seeding, exchange, moving=moving, seed=seed) for seed in range(repeats)]
        for devices in sizes
    ]
    runs = [run for size in by_size for run in size]
    return {
        "saved_share": [round(statistics.mean(r.saved_share for r in one), 3) for one in by_size],
        "mean_saved_share": round(statistics.mean(run.saved_share for run in runs), 3),
        "fairness": round(statistics.mean(run.fairness for run in runs), 3),
        "failed_calls_share": round(statistics.mean(r.failed_calls_share for r in by_size[-1]), 3),
        "overdue": sum(run.overdue for run in runs),
    }


def _real(
    clients: int, pack_bytes: int, pairs: Sequence[str], repeats: int
) -> tuple[Figures, Figures]:
    """Measure real downloads with each pair of policies, and from the host alone."""
    pack, bytes_per_s = heavy_pack(pack_bytes), UPLOAD_MBIT_S * 1e6 / 8
    runs: dict[str, list[dict[str, float]]] = {name: [] for name in pairs}
    with joiners(clients) as players:
        note("swarm: from the host alone")
        alone = join_together(players, pack, FixedRatio(1.0), DEFAULT_EXCHANGE, bytes_per_s)
        for name in [*pairs] * repeats:
            seeding, exchange = _PAIRS[name]
            note(f"swarm: {name}")
            runs[name].append(
                join_together(players, pack, SEEDINGS[seeding](), exchange, bytes_per_s)
            )
    medians = {
        name: {key: statistics.median(run[key] for run in some) for key in alone}
        for name, some in runs.items()
    }
    return medians, alone


def run(
    options: argparse.Namespace,
    clients: int = CLIENTS,
    pack_bytes: int = PACK_BYTES,
    real_pairs: Sequence[str] = tuple(_PAIRS),
) -> Figures:
    repeats = max(round(_REPEATS * options.scale), 1)
    real, alone = _real(clients, pack_bytes, real_pairs, repeats)
    sizes = range(2, clients + 1, 2)
    note("swarm: the simulation")
    simulation = {
        place: {
            name: _simulated(*pair, sizes, repeats, moving=moving) for name, pair in _PAIRS.items()
        }
        for place, moving in (("one_room", False), ("moving", True))
    }
    return {
        "clients": clients,
        "pack_bytes": pack_bytes,
        "host_upload_mbit_s": UPLOAD_MBIT_S,
        "player_upload_mbit_s": UPLOAD_MBIT_S,
        "policies": DEFAULT_PAIR,
        **real[DEFAULT_PAIR],
        "speedup": round(alone["time_s"] / real[DEFAULT_PAIR]["time_s"], 2),
        "host_only": alone,
        "real": real,
        "simulation": {"devices": list(sizes), **simulation},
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
