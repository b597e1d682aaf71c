#!/usr/bin/env python3
"""Times netrel and an already built reliability_tdzdd in turn, as whole processes, and prints the
ratios as a Markdown table. Needs GNU time. Run it while nothing else does."""
import argparse
import json
import math
import re
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

# The network, link probability and terminals. The peer reads NAME.links with NAME.all or NAME.pair.
CASES: list[tuple[str, str, tuple[str, ...]]] = [
    ("zoo/Kdl.gml", "0.99", ()),
    ("zoo/Kdl.gml", "0.99", ("299", "421")),
    ("backbone/africa.gml", "0.99", ()),
    ("backbone/africa.gml", "0.99", ("5080", "4809")),
    ("backbone/south_america.gml", "0.99", ()),
    ("lattice/grid10x10.csv", "0.9", ("1", "100")),
    ("lattice/grid11x11.csv", "0.9", ()),
    ("backbone/europe_nosc.gml", "0.99", ()),
]
BOUNDED = [
    "backbone/europe.gml --all-terminals --relative-tolerance 1e-9",
    "backbone/europe.gml --from 1323 --to 1008 --relative-tolerance 1e-4",
    "backbone/world.gml --all-terminals --relative-tolerance 1e-3",
    "backbone/world.gml --all-terminals",
]


@dataclass
class Run:
    seconds: float
    megabytes: float
    text: str
    finished: bool


def measure(command: list[str | Path], limit: float | None = None) -> Run:
    with tempfile.NamedTemporaryFile("r") as peak:
        guard = ["timeout", str(limit)] if limit else []
        start = time.perf_counter()
        ran = subprocess.run(["time", "-qf", "%M", "-o", peak.name, *guard, *command],
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
        seconds = time.perf_counter() - start
        if ran.returncode != 0 and not (limit and ran.returncode == 124):
            raise SystemExit(f"{command} failed: {ran.stdout[-300:]}")
        return Run(seconds, int(peak.read()) / 1024, ran.stdout, ran.returncode == 0)


def median_run(args: argparse.Namespace, *words: str | Path) -> Run:
    runs = [measure([args.netrel, "reliability", *words, "--json"]) for _ in range(args.repeats)]
    return Run(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs),
               runs[0].text, True)


def compare_exact(args: argparse.Namespace) -> None:
    print("| Network | Terminals | Peer | netrel | Faster | Peer memory | netrel memory |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for file, p, pair in CASES:
        name = Path(file).stem
        peer = measure([args.peer, args.peer_inputs / f"{name}.links",
                        args.peer_inputs / f"{name}.{'pair' if pair else 'all'}"], args.peer_limit)
        asked = ["--from", pair[0], "--to", pair[1]] if pair else ["--all-terminals"]
        own = median_run(args, args.data / file, "--link-p", p, *asked)
        answer = json.loads(own.text)
        theirs = re.search(r"prob = (\S+)", peer.text)
        if not answer["exact"] or (peer.finished and not (
                theirs and math.isclose(float(theirs[1]), answer["reliability"], rel_tol=1e-9))):
            raise SystemExit(f"{name}: the answers differ")
        over = "" if peer.finished else "> "
        print(f"| {name} | {' to '.join(pair) or 'all'} | {over}{peer.seconds:.3g} s "
              f"| {own.seconds * 1000:.0f} ms | {over}{peer.seconds / own.seconds:.0f}x "
              f"| {over}{peer.megabytes:.0f} MB | {own.megabytes:.0f} MB |", flush=True)


def time_the_zoo(args: argparse.Namespace) -> None:
    files = sorted((args.data / "zoo").glob("*.gml"))
    start = time.perf_counter()
    for file in files:
        subprocess.run([args.netrel, "reliability", file, "--all-terminals", "--link-p", "0.99"],
                       stdout=subprocess.DEVNULL, check=True)
    print(f"\n{len(files)} Topology Zoo networks, a process each: {time.perf_counter() - start:.2f} s")


def time_long_grids(args: argparse.Namespace) -> None:
    for rows in (100, 1000, 10000):
        with tempfile.NamedTemporaryFile("w", suffix=".csv") as grid:
            grid.write("source,target\n")
            grid.writelines(f"{v},{v + 1}\n" for v in range(6 * rows) if v % 6 != 5)
            grid.writelines(f"{v},{v + 6}\n" for v in range(6 * rows - 6))
            grid.flush()
            run = median_run(args, grid.name, "--from", "0", "--to", str(6 * rows - 1), "--link-p", "0.9")
        print(f"grid {rows}x6, corner to corner: {run.seconds * 1000:.0f} ms, {run.megabytes:.0f} MB")


def time_bounds(args: argparse.Namespace) -> None:
    for line in BOUNDED:
        file, *flags = line.split()
        run = median_run(args, args.data / file, "--link-p", "0.999", *flags)
        answer = json.loads(run.text)
        gap = 1 - answer["unreliability_lower"] / answer["unreliability_upper"]
        print(f"{line}: relative gap {gap:.1e}, {run.seconds * 1000:.0f} ms, {run.megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--netrel", type=Path, default=Path("build/bin/netrel"))
    parser.add_argument("--data", type=Path, required=True, help="holds zoo/, backbone/ and lattice/")
    parser.add_argument("--peer", type=Path, help="the peer's program; without it, only netrel is timed")
    parser.add_argument("--peer-inputs", type=Path, help="the cases in its format; by default DATA/../peer-inputs")
    parser.add_argument("--peer-limit", type=float, default=100, help="seconds after which it is stopped")
    parser.add_argument("--repeats", type=int, default=5, help="of netrel, whose median counts")
    args = parser.parse_args()
    args.peer_inputs = args.peer_inputs or args.data.resolve().parent / "peer-inputs"
    if args.peer:
        compare_exact(args)
    time_the_zoo(args)
    time_long_grids(args)
    time_bounds(args)


if __name__ == "__main__":
    main()
