#!/usr/bin/env python3
"""Measures what time steps and bounds cost. The rotation needs Debian's openfoam."""
import argparse
import csv
import math
import tempfile
from pathlib import Path

import openfoam
from run import print_table
from shipped import run_case

# About a million unknowns each, and a step in which the wind crosses a few cells.
STEPPED = [("double-glazing", 0.005, ["Mesh/Global refinements = 10"]),
           ("hemker", 0.02, ["Mesh/Global refinements = 5"]),
           ("cooled-plate", 0.01, ["Mesh/Global refinements = 8"])]


def time_steps(output: Path) -> None:
    """A step costs the difference between a run of 25 steps and one of 5, over 20."""
    rows = []
    for name, step, settings in STEPPED:
        steady = run_case(name, output, *settings).last_cycle
        few, many = (run_case(name, output, *settings, f"Time/Step = {step}",
                              f"Time/End = {n * step}", "Time/Outputs = 1") for n in (5, 25))
        once = steady["seconds"]["setup"] + steady["seconds"]["solve"]
        each = (many.seconds - few.seconds) / 20
        rows.append([name, f"{steady['dofs']:,}", f"{once:.2f}", f"{each:.2f}",
                     f"{each / once:.2f}", f"{many.megabytes / few.megabytes:.2f}"])
    print_table(["Case", "Unknowns", "Steady set-up and solve, s", "Step, s", "Ratio",
                 "Memory, 25 steps over 5"], rows)


def bodies(x: float, y: float) -> float:
    """As in prm/rotating-bodies.prm."""
    cone = max(0, 1 - math.hypot(x - 0.5, y - 0.25) / 0.15)
    hump = (1 + math.cos(math.pi * min(math.hypot(x - 0.25, y - 0.5) / 0.15, 1))) / 4
    return cone + hump + (math.hypot(x - 0.5, y - 0.75) < 0.15
                          and (abs(x - 0.5) >= 0.025 or y >= 0.85))


def rotation(output: Path) -> None:
    """Each program's L1 error is taken at its own unknowns."""
    n = 256
    rows = []

    def add(name: str, steps: int, seconds: float,
            values: dict[tuple[float, float], float]) -> None:
        error = sum(abs(value - bodies(*at)) for at, value in values.items()) / n**2
        rows.append([name, str(steps), f"{seconds:.1f}", f"{error:.4f}",
                     f"{min(values.values()):.2g}", f"{max(values.values()):.4g}"])

    lines = [f"Line {j}/{entry}" for j in range(n + 1)
             for entry in (f"From = 0, {j / n}", f"To = 1, {j / n}", f"Count = {n + 1}")]
    for steps in (256, 512):
        run = run_case("rotating-bodies", output, "Mesh/Global refinements = 8",
                       f"Time/Step = 2*pi/{steps}", "Time/Outputs = 1", *lines)
        add("hbmg", steps, run.seconds,
            {(float(row["x"]), float(row["y"])): float(row["u"])
             for path in output.glob("line-*.csv")
             for row in csv.DictReader(path.read_text().splitlines())})
    # With 1792 steps or fewer, OpenFOAM's linear solver overflows.
    for limiter in ("vanLeer", "SuperBee"):
        add("OpenFOAM, " + limiter, 2048,
            *openfoam.rotate(output / limiter, bodies, n, 2048, limiter))
    print_table(["Program", "Steps", "Seconds", "L1 error", "Minimum", "Maximum"], rows)


def bounds(output: Path) -> None:
    rows = []
    for refinements in (3, 4, 5):
        plain, bounded = (run_case("hemker", output, f"Mesh/Global refinements = {refinements}",
                                   f"Discretization/Bounded = {choice}")
                          for choice in ("no", "yes"))
        rows.append([f"{plain.last_cycle['dofs']:,}", f"{plain.last_cycle['minimum']:.2f}",
                     f"{bounded.last_cycle['minimum']:.2g}",
                     str(bounded.last_cycle["linear_solves"]),
                     f"{bounded.seconds / plain.seconds:.1f}"])
    print_table(["Unknowns", "Minimum, SUPG", "Bounded", "Linear solves",
                 "Whole run over SUPG's"], rows)


def main() -> None:
    parts = {"steps": time_steps, "rotation": rotation, "bounds": bounds}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name in [only] if only else parts:
        with tempfile.TemporaryDirectory() as directory:
            parts[name](Path(directory))


if __name__ == "__main__":
    main()
