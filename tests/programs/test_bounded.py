"""Bounded = true: no value beyond the data, nothing lost, and nothing smeared."""
import itertools
import math

from harness import ProgramTest, box, section

BOUNDED = section("Discretization", Bounded="true")
CELLS = list(itertools.product([(1, 1), (1, 1, 1)], ("triangles", "quadrilaterals")))


def skew(sizes, cells, form="advective"):
    return (box(*sizes, Cells=cells, Global_refinements=6 - len(sizes))
            + section("Equation", Diffusion=1e-6, Form=form,
                      Wind="; ".join(["1", "0.6", "0.3"][:len(sizes)])))


STEP = section("Boundary all", Value="300 + (x < 0.01 && y < 0.45)")


class Steady(ProgramTest):
    def test_every_kind_of_cell_with_hanging_nodes_on_any_ranks(self):
        for n, (sizes, cells) in enumerate(CELLS):
            case = skew(sizes, cells, ("advective", "conservative")[n % 2]) + STEP
            self.solve(case + BOUNDED + section("Refinement", Cycles=3), ranks=1 + n % 3)
            for cycle in self.summary()["cycles"]:
                self.assertEqual((round(cycle["minimum"], 9), round(cycle["maximum"], 9)),
                                 (300, 301))
                self.assertAlmostEqual(cycle["fluxes"]["all"], 0, delta=1e-6)
        self.solve(case, warns=["Discretization/Bounded = true"])

    def test_a_heater_with_a_sink_that_depends_on_u(self):
        cycle = self.solve(skew((1, 1), "triangles") + BOUNDED + section("Boundary all")
                           + section("Equation",
                                     Source="100*(max(abs(x - 0.25), abs(y - 0.25)) < 0.125)",
                                     Reaction="20*abs(u)"), ranks=2)
        self.assertGreaterEqual(cycle["minimum"], 0)
        self.assertAlmostEqual(cycle["maximum"], 5 ** 0.5, delta=0.05)

    def test_a_smooth_solution_is_left_alone(self):
        cycle = self.solve(box(1, 1, Global_refinements=4) + BOUNDED + section("Boundary all")
                           + section("Equation", Wind="1; 2", Source=1))
        self.assertEqual((cycle["upwinded_nodes"], cycle["linear_solves"]), (0, 1))

    def test_what_it_cannot_do_is_named(self):
        self.assert_refused(skew((1, 1), "triangles") + STEP + BOUNDED
                            + section("Discretization", Degree=2), "Degree = 1")
        self.assert_refused(box(1, 1) + BOUNDED, "no bounds")


class InTime(ProgramTest):
    def test_a_block_goes_round_a_periodic_box_and_loses_nothing(self):
        for n, (sizes, cells) in enumerate(CELLS):
            sides = [("left", "right"), ("bottom", "top"), ("back", "front")][:len(sizes)]
            self.solve(skew(sizes, cells) + BOUNDED
                       + section("Time", End=0.5, Step=1 / 32, Outputs=2)
                       + section("Equation", Initial_value="x > 0.3 && x < 0.95")
                       + "".join(section(f"Boundary {a}", Type="periodic", Partner=b)
                                 for a, b in sides)
                       + section("Refinement", Cycles=4 - len(sizes)), ranks=3 - n % 3)
            rows = self.table("history.csv")
            for row in rows:
                self.assertTrue(0 <= float(row["minimum"]) <= float(row["maximum"]) <= 1 + 1e-14)
                self.assertAlmostEqual(float(row["integral"]), float(rows[0]["integral"]),
                                       delta=1e-7)
            self.assertGreater(float(rows[-1]["maximum"]) - float(rows[-1]["minimum"]), 0.95)

    def test_long_steps_towards_an_outflow_layer(self):
        cycle = self.solve(skew((1, 1), "quadrilaterals") + BOUNDED + STEP
                           + section("Equation", Initial_value=300)
                           + section("Time", End=20, Step=2))
        self.assertEqual((round(cycle["minimum"], 9), round(cycle["maximum"], 9)), (300, 301))
        self.assertLess(abs(cycle["balance"]["defect"]), 1e-5)

    def test_growth_keeps_the_sign(self):
        cycle = self.solve(box(1, 1, Global_refinements=5) + BOUNDED + section("Boundary left")
                           + section("Equation", Diffusion=1e-6, Reaction=-4, Wind="1; 0",
                                     Initial_value="x > 0.1 && x < 0.5")
                           + section("Time", End=0.25, Step=1 / 64), ranks=2)
        rows = self.table("history.csv")
        self.assertGreaterEqual(min(float(row["minimum"]) for row in rows), 0)
        self.assert_ratio(cycle["integral"] / float(rows[0]["integral"]), math.exp(15 / 16), 0.01)

    def test_hard_reactions_and_a_wash_out_keep_their_bounds(self):
        case = (box(1, 1, Global_refinements=4) + BOUNDED + section("Boundary left")
                + section("Equation", Diffusion=1e-6, Wind="1; 0", Initial_value="x < 0.5")
                + section("Time", End=0.5, Step=1 / 32, Outputs=1))
        for highest, *changes in [(1, "Equation/Reaction = 0.01*u"), (1, "Time/End = 6"),
                                  (math.inf, "Equation/Reaction = -50")]:
            self.solve(case, *changes)
            for row in self.table("history.csv"):
                self.assertTrue(0 <= float(row["minimum"]) <= float(row["maximum"]) <= highest, row)

    def test_a_source_that_vanishes_at_the_bounds_keeps_them(self):
        self.solve(skew((1, 1), "quadrilaterals") + BOUNDED
                   + section("Boundary all", Value="x < 0.01")
                   + section("Equation", Source="u*(1 - u)")
                   + section("Time", End=0.25, Step=1 / 32), ranks=2)
        for row in self.table("history.csv"):
            self.assertTrue(-1e-4 < float(row["minimum"]) < float(row["maximum"]) < 1 + 1e-4, row)
