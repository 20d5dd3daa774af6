#!/usr/bin/env python3
"""Measures quadratic elements and stretched cells, and prints Markdown tables.

Each run is a fresh process on one rank. The runs of a table take turns, and the shortest time of
each counts. The table "freefem" needs Debian's freefem++ and libfreefem++.
"""
import argparse
import itertools
import math
from typing import Any, Callable, Sequence

import programs
from run import print_table
from simplices import QUIET, Job, run

History = list[tuple[float, float]]
"""The seconds so far and the probe's value, cycle by cycle."""

QUADRATIC = "Discretization/Degree = 2"
STRETCHED = (QUADRATIC, "Mesh/Cells = triangles", "Refinement/Strategy = anisotropic",
             "Refinement/Cycles = 100", *QUIET)
# For each problem of accuracy.edp: our case, its settings, and the exact value at the probe.
RACES = {
    "hemker": ("prm/hemker.prm", ("Mesh/Global refinements = 0", "Output/Probes = 4, 1"), 0.547953),
    "layers": ("benchmarks/cases/layers.prm", (), (0.999 - math.exp(-1)) * (0.998 - math.exp(-2)))}
# Its first error, the divisor of that, and the segments of the circle.
FREEFEM_SETTINGS = [(0.1, 1.5, 60), (0.1, 2, 120), (0.05, 1.5, 200), (0.03, 1.2, 200)]


def seconds_until(history: History, exact: float, tolerance: float) -> float:
    """To the cycle from which on the value stays within the tolerance."""
    right = list(itertools.takewhile(lambda cycle: abs(cycle[1] - exact) <= tolerance,
                                     reversed(history)))
    return right[-1][0] if right else math.inf


def our_history(problem: str, *further: str) -> History:
    case, settings, _ = RACES[problem]
    limit = "Refinement/Maximum dofs = 60000"
    cycles = run(Job(case, (*STRETCHED, *settings, limit, *further))).cycles
    seconds = itertools.accumulate(sum(cycle["seconds"].values()) for cycle in cycles)
    return list(zip(seconds, (cycle["probes"][0] for cycle in cycles)))


def freefem_history(problem: str, settings: Sequence[float]) -> History:
    done = programs.attempt(["FreeFem++", "-nw", "-v", 0, programs.ROOT / "benchmarks/accuracy.edp",
                             problem, *settings, 60000])
    lines = [line.split() for line in programs.output_of(done).splitlines()]
    return [(float(words[1]), float(words[2])) for words in lines if words[:1] == ["result"]]


def freefem(repeats: int) -> None:
    rows = []
    for problem, (_, _, exact) in RACES.items():
        ours, with_goal, theirs = [], [], []
        for _ in range(repeats):
            ours.append(our_history(problem))
            with_goal.append(our_history(problem, "Refinement/Goal = probe 1"))
            theirs += [freefem_history(problem, settings) for settings in FREEFEM_SETTINGS]
        for tolerance in (3e-3, 1e-4):
            own, goal, peer = (min(seconds_until(one, exact, tolerance) for one in histories)
                               for histories in (ours, with_goal, theirs))
            rows.append([problem, f"{tolerance:g}", f"{peer:.2f}", f"{own:.2f}",
                         f"{peer / own:.1f}", f"{goal:.2f}"])
    print_table(["Problem", "Error", "FreeFEM, s", "Ours, s", "Ratio", "Ours with a goal, s"], rows)


def solver_time(cycle: dict[str, Any]) -> float:
    return float(cycle["seconds"]["setup"] + cycle["seconds"]["solve"]) / int(cycle["dofs"])


def degrees(repeats: int) -> None:
    """About a million unknowns with either degree."""
    triangles, tetrahedra = "Mesh/Cells = triangles", "Mesh/Cells = tetrahedra"
    rows = []
    for name, case, refinements, settings in [
            ("hemker", "hemker", 5, ()), ("poisson", "poisson", 10, ()),
            ("glazing", "glazing", 10, ()), ("glazing, triangles", "glazing", 10, (triangles,)),
            ("wind-3d", "wind-3d", 5, ("Mesh/Subdivisions = 3",)),
            ("wind-3d, tetrahedra", "wind-3d", 5, ("Mesh/Subdivisions = 3", tetrahedra))]:
        jobs = [Job(f"benchmarks/cases/{case}.prm",
                    (*QUIET, *settings, f"Discretization/Degree = {degree}",
                     f"Mesh/Global refinements = {refinements + 1 - degree}")) for degree in (1, 2)]
        turns = [[run(job).cycles[-1] for job in jobs] for _ in range(repeats)]
        linear, quadratic = (min(cycles, key=solver_time) for cycles in zip(*turns))
        rows.append([name, f"{quadratic['dofs']:,}", str(linear["iterations"]),
                     str(quadratic["iterations"]),
                     f"{solver_time(quadratic) / solver_time(linear):.2f}"])
    print_table(["Case", "Unknowns", "Iterations, degree 1", "Degree 2", "Time, 2 over 1"], rows)


def iterations(_: int) -> None:
    rows = []
    for case, refinements in [("prm/hemker", 0), ("prm/interior-layer", 1),
                              ("prm/double-glazing", 1), ("prm/smith-hutton", 1),
                              ("prm/perforated-plate", 0), ("benchmarks/cases/layers", 0),
                              ("benchmarks/cases/vortices", 2)]:
        cycles = run(Job(f"{case}.prm", (*STRETCHED, f"Mesh/Global refinements = {refinements}",
                                         "Refinement/Maximum dofs = 200000"))).cycles
        below = [cycle for cycle in cycles if cycle["dofs"] <= 200000]
        strengthened = any("Going on" in str(cycle.get("notes")) for cycle in cycles)
        rows.append([case.split("/")[-1], str(max(cycle["iterations"] for cycle in below)),
                     f"{cycles[-1]['iterations']} at {cycles[-1]['dofs']:,}",
                     "yes" if strengthened else "no"])
    print_table(["Case", "Most up to 200,000", "Next mesh", "Strengthened"], rows)


def main() -> None:
    tables: dict[str, Callable[[int], None]] = {
        "freefem": freefem, "degrees": degrees, "iterations": iterations}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--no-build", action="store_true")
    options = parser.parse_args()
    if not options.no_build:
        programs.build()
    tables[options.table](options.repeats)


if __name__ == "__main__":
    main()
