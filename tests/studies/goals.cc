#include <hbmg/drivers/setup.h>
#include <hbmg/postprocess/goal/error_bar.h>
#include <hbmg/postprocess/goal/goal_error.h>

#include "bent_meshes.h"
#include "polynomials.h"
#include "random_marks.h"

namespace hbmg::test
{
namespace
{
/// The next degree is exact for these, so the estimate is the error.
template <int dim>
void expect_errors_exact(const Case &problem)
{
  Setup<dim> setup(load_mesh(problem.mesh), problem, MPI_COMM_WORLD);
  setup.adapt(random_marks(setup.space, 1));
  LinearSolver solver(problem.solver);
  const auto system = setup.assemble();
  ASSERT_TRUE(system->solve(solver, setup.solution).converged);

  const Coordinates point = {0.31, 0.77, dim == 3 ? 0.4 : 0.};
  const double k = problem.discretization.degree + 1., of_z = dim == 3 ? 1. / 3. : 0.;
  const double integral = 1. / (k + 1.) + 1. / 4. + 2. / 3. + of_z;
  const double on_top = 1. / (k + 1.) + 2.5 + of_z;
  const double top = 2. * on_top - 0.01 * 2. - 0.03 * 4.5, right = outflow_on_the_right(k, dim);
  const double source = -0.02 * k - 0.14 - 0.06 * of_z + 1.5 + 2. * 2.5 + 3. * integral;
  const std::vector<std::pair<Goal, double>> goals = {
    {{Goal::Kind::probe, "", point}, setup.problem.exact_solution.value(point)},
    {{Goal::Kind::integral, ""}, integral},
    {{Goal::Kind::flux, "", {}, 0}, source - 3. * integral - top - right},
    {{Goal::Kind::flux, "", {}, 2}, top}};
  for (const auto &[goal, exact] : goals)
  {
    const GoalError found = estimate_goal_error(goal, setup.discrete, system->assembled(),
                                                setup.solution, {}, problem.solver)
                              .value();
    EXPECT_GT(std::abs(found.error), 1e-7);
    EXPECT_NEAR(found.value + found.error, exact, 1e-9);
  }
}

TEST(Goals, GetTheirErrorFromTheNextDegree)
{
  for (const Cells cells : all_cells)
    for (const unsigned int degree : {1U, 2U})
    {
      Case problem = polynomial_case(cells, degree + 1);
      problem.discretization.degree = degree;
      SCOPED_TRACE(std::to_string(int(cells)) + " of degree " + std::to_string(degree));
      (is_solid(cells) ? expect_errors_exact<3> : expect_errors_exact<2>)(problem);
    }
}

/// They add up only if the adjoint is right.
TEST(Goals, AreTheSumOfTheWeightedResiduals)
{
  for (const Cells cells : plane_cells)
    for (const unsigned int degree : {1U, 2U})
      for (const bool floats : {false, true})
      {
        Case problem(cells, 2);
        problem.discretization.degree = degree;
        problem.equation().diffusion = "0.05";
        problem.equation().wind = floats ? "0; 0" : "1 + y; 0.5";
        problem.equation().source = "(x - 0.5) * (1 + x - x^2)";
        problem.boundary("right", "0", BoundaryType::neumann);
        if (!floats)
          problem.boundary("left", "1");
        hbmg::Setup<2> setup(load_mesh(problem.mesh), problem, MPI_COMM_WORLD);
        setup.adapt(random_marks(setup.space, degree));
        LinearSolver solver(problem.solver);
        const auto system = setup.assemble();
        system->solve(solver, setup.solution);

        std::vector<Goal> goals = {{Goal::Kind::probe, "", {0.7, 0.6, 0.}}};
        if (!floats)
          goals.insert(goals.end(), {{Goal::Kind::integral, ""},
                                     {Goal::Kind::flux, "", {}, 0},
                                     {Goal::Kind::flux, "", {}, 1}});
        for (const Goal &goal : goals)
        {
          const GoalError found = estimate_goal_error(goal, setup.discrete, system->assembled(),
                                                      setup.solution, {}, problem.solver)
                                    .value();
          const double sum = dealii::Utilities::MPI::sum(
            std::accumulate(found.contributions.begin(), found.contributions.end(), 0.),
            MPI_COMM_WORLD);
          EXPECT_NEAR(sum / found.error, 1., 1e-3) << degree << floats << int(goal.kind);
        }
      }
}

TEST(Goals, SeeTheErrorOfTheCurvedShape)
{
  for (const Cells cells : plane_cells)
    for (const unsigned int degree : {1U, 2U})
    {
      // u = 1, so the integral is the area.
      Case problem = half_annulus(cells, 1);
      problem.problem.boundaries[1].value = "1";
      problem.discretization.degree = degree;
      problem.goal = {Goal::Kind::integral, "integral"};
      const Outcome outcome = problem.study_on(bent(problem.mesh))[0];
      EXPECT_NEAR(outcome.record.find("goal_error").value() / (1.5 * M_PI - outcome.integral), 1.,
                  0.02);
    }
}

TEST(Goals, EndAStudyOnceTheyAreWithinTheTarget)
{
  for (const RefinementStrategy strategy :
       {RefinementStrategy::adaptive, RefinementStrategy::uniform, RefinementStrategy::anisotropic})
    for (const unsigned int degree : {1U, 2U})
    {
      Case problem = half_annulus(Cells::triangles, 0);
      problem.adaptivity.strategy = strategy;
      problem.discretization.degree = degree;
      problem.limits.target_error = degree == 1 ? 5e-3 : 3e-5;
      problem.goal = {Goal::Kind::flux, "flux right", {}, 1};
      const std::vector<Outcome> cycles = problem.study_on(bent(problem.mesh), 30);
      EXPECT_EQ(problem.ending, "The estimate is below Target error.");
      for (const Outcome &cycle : cycles)
        EXPECT_LT(std::abs(cycle.fluxes[1] - M_PI / std::log(2.)),
                  cycle.record.find("goal_bound").value());
      EXPECT_LT(std::abs(cycles.back().fluxes[1] - M_PI / std::log(2.)),
                problem.limits.target_error);
    }
}

TEST(Goals, DoNotTrustAnEstimateThatVanishesByChance)
{
  ErrorBar bar;
  EXPECT_EQ(bar.add(100., 0., 1., /*spread=*/0.5), 5.);
  EXPECT_EQ(bar.add(150., 0., 1.25, 0.01), 0.25);
  EXPECT_EQ(bar.add(290., 0., 1.25, 4.), 0.25);
  EXPECT_EQ(bar.add(300., -0.5, 1.25, 4.), 0.625);
}
} // namespace
} // namespace hbmg::test
