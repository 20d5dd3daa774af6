"""Time steps, against exact solutions."""
import itertools
import math
import re
import signal
import subprocess
import time

from harness import ProgramTest, box, command, overrides, probe, section

TIGHT = section("Solver", Tolerance=1e-12)
LUMP = box(1, 1) + probe(0.5, 0.5)


def frame_times(directory):
    text = (directory / "solution.pvd").read_text()
    return [float(value) for value in re.findall(r'timestep="([^"]*)"', text)]


class Accuracy(ProgramTest):
    def test_second_order_when_everything_moves(self):
        """The solution lies in the space, so the steps make all of the error."""
        u = "(1 + x)*sin(3*t)"
        for n, (sizes, cells) in enumerate([((1, 1), "triangles"), ((1, 1, 1), "hexahedra")]):
            self.run_case(
                box(*sizes, Cells=cells, Subdivisions=3) + section("Discretization", Degree=2 - n)
                + section("Equation", Diffusion="0.1*(1 + t)", Capacity="2 + t", Reaction="t",
                          Wind="cos(t)" + "; 0" * (len(sizes) - 1), Exact_solution=u,
                          Source=f"(2 + t)*3*(1 + x)*cos(3*t) + cos(t)*sin(3*t) + t*{u}")
                + section("Boundary left", Value=u) + section("Time", End=1, Outputs=1) + TIGHT
                + section("Boundary right", Type="robin", Coefficient="t",
                          Value=f"0.1*(1 + t)*sin(3*t) + t*{u}")
                + section("Output", Solution="no", Report="no")
                + section("Sweep", **{"Time/Step": "1/16 | 1/32"}), ranks=2 + n)
            coarse, fine = (float(row["l2_error"]) for row in self.table("sweep.csv"))
            self.assertAlmostEqual(coarse / fine, 4, delta=0.5)

    def test_a_stiff_mode_is_damped_in_one_step(self):
        cycle = self.solve(LUMP + section("Equation", Reaction=1e9, Initial_value=1)
                           + section("Time", End=1, Step=1))
        self.assertLess(abs(cycle["probes"][0]), 1e-7)
        self.assertEqual(cycle["steps"], 1)

    def test_the_error_follows_the_tolerance_in_any_units(self):
        errors, steps = [], []
        for tolerance, unit, offset in [(1e-4, 1, 0), (1e-4, 1e-9, 1e3), (1e-7, 1, 0)]:
            cycle = self.solve(LUMP + section("Time", End=3 * unit, Tolerance=tolerance, Outputs=1)
                               + section("Equation", Capacity=unit, Reaction=1, Source=offset,
                                         Initial_value=offset + 1))
            errors.append(abs(cycle["probes"][0] - offset - math.exp(-3)))
            steps.append(cycle["steps"])
        self.assertAlmostEqual(steps[0], steps[1], delta=3)
        self.assertLess(max(errors[:2]), 3e-4)
        self.assertLess(errors[2], errors[0] / 30)

    def test_no_pulse_is_missed(self):
        pulses = [("Equation/Source = 1e4*(x < 2 && t > 0.731 && t < 0.7311)", 1),
                  ("Equation/Source = 1e4*exp(-(1e4*(t - 0.4242))^2)", math.sqrt(math.pi)),
                  ("Boundary left/Value = 1e3*max(0, 1 - 1e3*abs(t - 0.333))", 1),
                  ("Point source p/Strength = 1e3*(mod(t, 0.3) < 1e-3)", 4)]
        case = (box(1, 1) + section("Time", End=1) + section("Boundary left", Type="neumann")
                + section("Point source p", Position="0.5, 0.5", Strength=0))
        for assignment, amount in pulses:
            cycle = self.solve(case, assignment, "Equation/Diffusion = 1e4")
            self.assert_ratio(cycle["integral"], amount, 2e-3)

    def test_a_pole_ends_the_run_unless_its_integral_is_finite(self):
        case = LUMP + section("Time", End=1)
        for source in ("1/(0.43 - t)^2", "1/abs(0.43 - t)"):
            done = self.run_case(case + section("Equation", Source=source), ranks=2, status=3)
            self.assertIn("pole at t = 0.43", done.stderr)
        cycle = self.solve(case + section("Equation", Source="1/sqrt(abs(0.43 - t))"))
        self.assert_ratio(cycle["probes"][0], 2 * (math.sqrt(0.43) + math.sqrt(0.57)), 5e-3)

    def test_growth_that_is_switched_off_is_no_pole(self):
        cycle = self.solve(LUMP + section("Time", End=1e7)
                           + section("Equation", Source="u*(t < 3)", Initial_value=1))
        self.assert_ratio(cycle["probes"][0], math.exp(3), 0.05)

    def test_adaptivity_serves_the_whole_interval(self):
        """The first mesh has no node in the blob, and it has long spread at the end."""
        u = "1e-3/(1e-3 + 4*t)*exp(-((x - 0.37)^2 + (y - 0.37)^2)/(1e-3 + 4*t))"
        case = (box(1, 1, Global_refinements=2) + section("Time", End=5e-3, Tolerance=1e-3)
                + section("Equation", Initial_value=u, Exact_solution=u))
        self.solve(case, warns=["too coarse for Equation/Initial value"])
        cycle = self.solve(case + section("Refinement", Maximum_dofs=600), ranks=2)
        self.assert_ratio(cycle["integral"], math.pi * 1e-3, 0.03)
        self.assert_ratio(cycle["maximum"], 1 / 21, 0.05)


class Conservation(ProgramTest):
    def test_the_balance_closes(self):
        for n, (cells, form) in enumerate(itertools.product(("triangles", "quadrilaterals"),
                                                            ("advective", "conservative"))):
            cycle = self.solve(
                box(1, 1, Cells=cells, Subdivisions=6) + TIGHT + section("Time", End=1, Step=0.1)
                + section("Equation", Diffusion=0.2, Wind="y; 0", Reaction=0.5, Source="t*x",
                          Form=form, Capacity=3, Initial_value=1)
                + section("Boundary left", Value="1 + t")
                + section("Boundary top", Type="robin", Coefficient=1), ranks=1 + n % 3)
            balance = cycle["balance"]
            self.assertAlmostEqual(balance["stored"], 3 * (cycle["integral"] - 1), delta=1e-10)
            self.assertLess(abs(balance["defect"]), 1e-10)
            self.assertGreater(min(abs(balance["outflow"]), abs(balance["produced"])), 0.01)
            self.assertEqual((cycle["setups"], cycle["linear_solves"]), (1, 20))

    def test_the_balance_closes_long_after_the_steady_state(self):
        cycle = self.solve(box(1, 1, Global_refinements=5) + section("Boundary left", Value=1)
                           + section("Time", End=1e6, Outputs=1))
        self.assertLess(abs(cycle["balance"]["defect"]), 1e-5)

    def test_a_flow_that_turns_through_a_periodic_strip(self):
        cycle = self.solve(
            box(1, 0.125, Subdivisions="8, 1") + section("Discretization", Degree=2)
            + section("Boundary left", Type="periodic", Partner="right")
            + section("Flow", Base_flow="cos(t); 0") + section("Time", End=2, Step=0.02)
            + section("Equation", Wind="flow", Diffusion=0, Initial_value="sin(2*pi*x)",
                      Exact_solution="sin(2*pi*(x - sin(t)))"))
        self.assertLess(cycle["l2_error"], 3e-3)


class Files(ProgramTest):
    DECAY = (box(1, 1, Subdivisions=4) + probe(0.5, 0.5) + section("Boundary top", Type="neumann")
             + section("Equation", Reaction=1, Initial_value=1))

    def test_frames_history_and_report(self):
        self.run_case(self.DECAY + section("Time", Start=1, End=3, Outputs=4), ranks=2)
        self.assertEqual(frame_times(self.output), [1, 1.5, 2, 2.5, 3])
        rows = self.table("history.csv")
        self.assertEqual(len(rows), self.summary()["cycles"][0]["steps"])
        self.assertEqual(list(rows[0]),
                         ["time", "probe_1", "integral", "minimum", "maximum", "flux_top"])
        for row in rows:
            self.assertAlmostEqual(float(row["probe_1"]), math.exp(1 - float(row["time"])),
                                   delta=1e-3)
        self.assertEqual((self.output / "report.html").read_text().count("type='radio'"), 5)

    def test_a_series_is_interpolated_in_time(self):
        self.run_case(box(1, 1) + section("Equation", Source="2*t") + TIGHT
                      + section("Time", End=2, Step=0.5, Outputs=2)
                      + section("Output", Directory="first", Report="no"))
        # The frames have 0, 1 and 4.
        cycle = self.solve(LUMP + section("Field w", File="first/solution.pvd", Array="solution")
                           + section("Equation", Source="w") + section("Time", End=2, Outputs=3),
                           ranks=2)
        self.assertAlmostEqual(cycle["probes"][0], 3, delta=1e-6)

    def test_a_killed_run_goes_on_from_its_last_frame(self):
        case = self.DECAY + section("Time", End=10, Step=1e-5, Outputs=1000)
        self.write("case.prm", case)
        with subprocess.Popen(command("hbmg-app", "case.prm"), cwd=self.directory,
                              stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not list(self.output.glob("frame-*0003.pvtu")):
                time.sleep(0.02)
            process.send_signal(signal.SIGKILL)
        last = frame_times(self.output)[-1]
        self.assertTrue(0 < last < 10)
        self.assertGreater(len(self.table("history.csv")), 100)
        self.run_case(case + section("Field old", File="output/solution.pvd", Array="solution"),
                      *overrides("Equation/Initial value = old", f"Time/Start = {last}",
                                 "Time/End = 1 + " + str(last), "Time/Step = 0.01",
                                 "Time/Outputs = 1"))
        self.assert_ratio(self.summary()["cycles"][0]["probes"][0], math.exp(-1 - last), 1e-5)

    def test_mistakes_are_named(self):
        moving = LUMP + section("Time", End=1)
        for case, *words in [
                (LUMP + section("Equation", Source="t"), "Time/End"),
                (moving + section("Equation", Source="T"), '"T" is not defined'),
                (moving + section("Equation", Capacity="x - 0.5"), "Equation/Capacity", "negative"),
                (moving + section("Material m", On="all", Where="x < t"), "cannot move"),
                (moving + section("Time", Step=1e-12), "Time/Step", "limit"),
                (moving + section("Refinement", Goal="integral"), "Refinement/Goal")]:
            self.assert_refused(case, *words)

    def test_constants_of_the_same_names_keep_their_meaning(self):
        cycle = self.solve(LUMP + section("Equation", Constants="t = 2, u = 3", Reaction="t",
                                          Source="u"))
        self.assertAlmostEqual(cycle["probes"][0], 1.5, delta=1e-9)
