"""Data that depends on u, against exact solutions."""
import math

from harness import ProgramTest, box, probe, section

ENDS = section("Boundary left") + section("Boundary right")


def strip(cells, length=1):
    return box(length, length / cells, Subdivisions=f"{cells}, 1")


class Newton(ProgramTest):
    def test_every_term_converges_quadratically(self):
        """Picard steps would need dozens. The solution is 1 + x, and lies in the space."""
        for n, (sizes, cells, form) in enumerate([((1, 1), "triangles", "advective"),
                                                  ((1, 1), "quadrilaterals", "conservative"),
                                                  ((1, 1, 1), "hexahedra", "advective")]):
            carried = "2*(1 + x)" if form == "conservative" else "(1 + x)"
            cycle = self.solve(
                box(*sizes, Cells=cells, Subdivisions=4) + section("Discretization", Degree=2)
                + section("Equation", Diffusion="1 + u^2", Wind="u" + "; 0" * (len(sizes) - 1),
                          Reaction="3*u", Form=form, Exact_solution="1 + x",
                          Source=f"-2*(1 + x) + {carried} + 3*(1 + x)^2 + sin(u) - sin(1 + x)")
                + section("Boundary left", Type="robin", Coefficient="u^2", Value=-1)
                + section("Boundary right", Type="neumann", Value="21 - u^4")
                + section("Equation", Initial_value=1), ranks=1 + n)
            self.assertLess(cycle["l2_error"], 1e-7)
            self.assertLessEqual(cycle["nonlinear_iterations"], 8)

    def test_starts_at_which_the_jacobian_vanishes(self):
        cycle = self.solve(strip(20) + section("Boundary left", Type="neumann", Value=1e4)
                           + probe(1, 0)
                           + section("Boundary right", Type="neumann", Value="-5.67e-8*u^4")
                           + section("Equation", Diffusion=50))
        self.assert_ratio(cycle["probes"][0], (1e4 / 5.67e-8) ** 0.25, 1e-7)
        cycle = self.solve(strip(50) + section("Equation", Diffusion="u^2", Source=1) + ENDS
                           + probe(0.5, 0))
        self.assert_ratio(cycle["probes"][0], (3 / 8) ** (1 / 3), 1e-3)

    def test_burgers_layer_under_adaptivity(self):
        cycle = self.solve(box(1, 0.25, Subdivisions="4, 1", Global_refinements=2)
                           + section("Equation", Diffusion=0.01, Wind="u; 0", Initial_value="1 - x",
                                     Exact_solution="tanh((1 - x)/0.02)")
                           + section("Boundary left", Value=1) + section("Boundary right")
                           + section("Refinement", Maximum_dofs=3000), ranks=2)
        self.assertLess(cycle["l2_error"], 3e-4)
        self.assertLessEqual(cycle["nonlinear_iterations"], 6)

    def test_no_solution_gives_the_residuals_and_no_result(self):
        done = self.run_case(strip(20) + section("Equation", Source="4*exp(u)") + ENDS, status=3,
                             ranks=2)
        self.assertRegex(done.stderr, r"no solution\. The residual went \d\.\d+e-\d+, ")
        self.assertNotIn("maximum", self.summary()["cycles"][0])
        self.assertFalse((self.output / "solution.pvd").exists())

    def test_u_is_refused_where_it_has_no_meaning(self):
        self.assert_refused(strip(4) + section("Boundary left", Value="u"), "known only to")
        self.assert_refused(strip(4) + ENDS + section("Equation", Source="log(u)"),
                            "Equation/Source")


class InTime(ProgramTest):
    def test_logistic_growth_with_a_capacity_that_depends_on_u(self):
        cycle = self.solve(box(1, 1) + section("Time", End=4, Tolerance=1e-6) + probe(0, 0)
                           + section("Equation", Capacity="1/u", Source="1 - u", Initial_value=0.1))
        self.assertAlmostEqual(cycle["probes"][0], 1 / (1 + 9 * math.exp(-4)), delta=1e-4)
        self.assertLess(cycle["nonlinear_iterations"], 7 * cycle["steps"])

    def test_growth_is_not_lost_in_a_long_interval(self):
        cycle = self.solve(box(1, 1) + section("Time", End=1e9) + probe(0, 0)
                           + section("Equation", Source="u*(1 - u)", Initial_value=0.01))
        self.assertAlmostEqual(cycle["probes"][0], 1, delta=1e-6)

    def test_a_blow_up_ends_at_its_time(self):
        done = self.run_case(box(1, 1) + section("Equation", Source="u^2", Initial_value=1)
                             + section("Time", End=2, Tolerance=1e-3)
                             + section("Output", Report="no"), status=3)
        self.assertRegex(done.stderr, r"At t = (0\.9[89]|1\.0|1,)")

    def test_no_step_passes_over_a_latent_heat(self):
        for peak in ("100*(u > 1 && u < 1.01)", "100/sqrt(pi)*exp(-(100*(u - 1))^2)"):
            cycle = self.solve(box(1, 1) + section("Time", End=3)
                               + section("Equation", Capacity="1 + " + peak, Source=1))
            self.assertAlmostEqual(cycle["maximum"], 2, delta=0.02)

    def test_a_bar_melts_with_the_heat_that_it_gets(self):
        cycle = self.solve(box(1, 1, Subdivisions="4, 1") + section("Time", End=3)
                           + section("Equation", Capacity="1 + 20*(u > 1 && u < 1.05)")
                           + section("Boundary left", Type="neumann", Value=1))
        self.assertAlmostEqual(cycle["integral"], 2, delta=0.03)

    def test_a_switch_that_never_settles_ends_the_run(self):
        quiet = section("Output", Report="no")
        self.run_case(strip(4) + ENDS + section("Equation", Source="u <= 0") + quiet, status=3)
        done = self.run_case(box(1, 1) + section("Equation", Source="(u < 1) - 0.5") + quiet
                             + section("Time", End=3), status=3)
        self.assertRegex(done.stderr, r"At t = (1\.99|2)")
