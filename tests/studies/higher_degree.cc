#include <hbmg/drivers/setup.h>
#include <hbmg/postprocess/boundary_fluxes.h>
#include <hbmg/postprocess/estimator/estimator.h>
#include <hbmg/postprocess/point_values.h>

#include "bent_meshes.h"
#include "polynomials.h"
#include "random_marks.h"

namespace hbmg::test
{
namespace
{
template <int dim>
void expect_polynomial_exact(const Case &problem, const unsigned int seed)
{
  Setup<dim> setup(load_mesh(problem.mesh), problem, MPI_COMM_WORLD);
  const Space<dim> &space = setup.space;
  for (unsigned int round = 0; round < 2; ++round)
    setup.adapt(random_marks(space, seed + round));
  LinearSolver solver(problem.solver);
  const SolveReport report = setup.assemble()->solve(solver, setup.solution);
  EXPECT_TRUE(report.converged && report.notes.empty());

  double error = 0.;
  for (const auto &cell : space.triangulation.active_cell_iterators())
    for (unsigned int i = 0; i < space.element.n_nodes && cell->is_locally_owned(); ++i)
      error =
        std::max(error, std::abs(setup.solution.local_element(space.local_dofs(cell)[i]) -
                                 setup.problem.exact_solution.value(space.node_position(cell, i))));
  EXPECT_LT(error, 1e-9);
  const Coordinates point = {0.31, 0.77, dim == 3 ? 0.4 : 0.};
  EXPECT_NEAR(point_values(space, setup.solution, {point})[0],
              setup.problem.exact_solution.value(point), 1e-9);
  EXPECT_NEAR(boundary_fluxes(setup.discrete, setup.solution)[1], outflow_on_the_right(2., dim),
              1e-9);
  EXPECT_LT(estimate_error(setup.discrete, setup.solution).total, 1e-7);
}

TEST(HigherDegree, ReproducesItsPolynomialsOnRandomMeshes)
{
  for (const Cells cells : all_cells)
    for (const Form form : {Form::advective, Form::conservative})
    {
      Case problem = polynomial_case(cells, 2);
      problem.equation().form = form;
      SCOPED_TRACE(int(cells));
      (is_solid(cells) ? expect_polynomial_exact<3> : expect_polynomial_exact<2>)(problem,
                                                                                  int(form));
    }
}

TEST(HigherDegree, ConvergesAtItsOrderOnCurvedCells)
{
  for (const Cells cells : all_cells)
  {
    Case problem = half_annulus(cells, 0);
    problem.discretization.degree = 2;
    problem.adaptivity.strategy = RefinementStrategy::uniform;
    problem.equation().exact_solution = "1 - log(x^2 + y^2) / log(4)";
    problem.probes = {{1.99 * std::cos(0.25), 1.99 * std::sin(0.25), 0.}};
    const std::vector<Outcome> cycles = problem.study_on(bent(problem.mesh), 3);
    EXPECT_GT(cycles[1].l2_error / cycles[2].l2_error, 7.);
    EXPECT_NEAR(cycles[1].estimate / cycles[2].estimate, 4., 0.5);
    EXPECT_NEAR(cycles[2].estimate / cycles[2].h1_error, 1., 0.6);
    EXPECT_NEAR(cycles[2].measure, 1.5 * M_PI, 3e-6);
    EXPECT_NEAR(cycles[2].fluxes[1], M_PI / std::log(2.), 2e-4);
    // It lies between a chord and its arc.
    EXPECT_NEAR(cycles[0].probes[0], 1. - std::log2(1.99), 1e-3);
    EXPECT_LE(cycles[2].solve.iterations, 12U);
    EXPECT_EQ(cycles[2].solve.hierarchy.value().levels.at(0).parents, "refinement");
  }
}

/// A gap or an overlap between curved cells would show, as would a wrong term of their mapping.
TEST(HigherDegree, ReproducesALinearFunctionOnCurvedCellsWithHangingNodes)
{
  Case problem = half_annulus(Cells::quadrilaterals, 1);
  problem.mesh.subdivisions[0] = 6;
  problem.discretization.degree = 2;
  for (BoundaryParameters &boundary : problem.problem.boundaries)
    boundary.value = "x + 2*y";
  problem.boundary("bottom, top", "x + 2*y");
  problem.equation().wind = "3; 1";
  problem.equation().source = "5";
  hbmg::Setup<2> setup(bent(problem.mesh, 4.), problem, MPI_COMM_WORLD);
  for (unsigned int seed = 0; seed < 2; ++seed)
    setup.adapt(random_marks(setup.space, seed));
  LinearSolver solver(problem.solver);
  setup.space.make_vector().swap(setup.solution);
  EXPECT_TRUE(setup.assemble()->solve(solver, setup.solution).converged);
  for (const double radius : {1.0002, 1.003, 1.05, 1.7})
    EXPECT_NEAR(point_values(setup.space, setup.solution, {{0.6 * radius, 0.8 * radius, 0.}})[0],
                2.2 * radius, 1e-8);
}

TEST(HigherDegree, TakesEveryChoiceOfParentsAndWeights)
{
  for (const Cells cells : plane_cells)
    for (const auto &[parents, weights] : {std::pair(Parents::refinement, Weights::exponential),
                                           std::pair(Parents::geometry, Weights::ilu),
                                           std::pair(Parents::matrix, Weights::automatic)})
    {
      Case problem = polynomial_case(cells, 2);
      problem.global_refinements = 4;
      problem.solver.multigrid.parents = parents;
      problem.solver.multigrid.weights = weights;
      problem.solver.multigrid.ordering = "+x +y";
      const Outcome outcome = problem.measure();
      EXPECT_LT(outcome.l2_error, 1e-10);
      EXPECT_TRUE(outcome.solve.notes.empty());
    }
}
} // namespace
} // namespace hbmg::test
