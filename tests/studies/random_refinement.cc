#include <hbmg/drivers/setup.h>
#include <hbmg/postprocess/estimator/estimator.h>

#include "cases.h"
#include "random_marks.h"

namespace hbmg::test
{
namespace
{
template <int dim>
double largest_error(const Setup<dim> &setup)
{
  double error = 0.;
  for (const auto &cell : setup.space.dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
      for (const unsigned int v : cell->vertex_indices())
        error = std::max(error, std::abs(setup.solution(cell->vertex_dof_index(v, 0)) -
                                         setup.problem.exact_solution.value(cell->vertex(v))));
  return error;
}

template <int dim>
void solve_from_zero(Setup<dim> &setup)
{
  SolverParameters direct;
  direct.method = Method::direct;
  LinearSolver solver(direct);
  setup.space.make_vector().swap(setup.solution);
  EXPECT_TRUE(setup.assemble()->solve(solver, setup.solution).converged);
}

template <int dim>
void expect_linear_function_exact(const Case &linear, const unsigned int seed,
                                  const unsigned int rounds)
{
  Setup<dim> setup(load_mesh(linear.mesh), linear, MPI_COMM_WORLD);
  solve_from_zero(setup);
  for (unsigned int round = 0; round < rounds; ++round)
  {
    setup.adapt(random_marks(setup.space, 30 * seed + round));
    EXPECT_LT(largest_error(setup), 1e-10) << "transferred, seed " << seed;
    solve_from_zero(setup);
    EXPECT_LT(largest_error(setup), 1e-10) << "solved, seed " << seed;
    const ErrorEstimate estimate = estimate_error(setup.discrete, setup.solution);
    double sum = 0.;
    for (std::size_t cell = 0; cell < estimate.hides_data.size(); ++cell)
      sum += estimate.hides_data[cell] ? 0. : estimate.squared_indicators[cell];
    EXPECT_LT(sum, 1e-18);
  }
  EXPECT_NE(setup.space.triangulation.has_hanging_nodes(), setup.space.element.is_simplex);
}

/// Its gradient is (1, 2, 3). The Dirichlet boundary ends in the middle of a side.
Case linear_case(const Cells cells)
{
  Case linear(cells, 1);
  const std::string u = "1 + x + 2*y + 3*z";
  linear.mesh.subdivisions = {2};
  linear.mesh.diagonals = MeshParameters::Diagonals::alternating;
  linear.equation().diffusion = "0.1*(1 + x)";
  linear.equation().wind = is_solid(cells) ? "y; 1; 0" : "y; 1";
  linear.equation().reaction = "2";
  linear.equation().source = "-0.1 + y + 2 + 2*(" + u + ")";
  linear.solved_by(u);
  linear.boundary("right", "0.2", BoundaryType::neumann).where = "y > 0.3";
  linear.boundary("top", "0.2*(1 + x) + " + u, BoundaryType::robin).coefficient = "1";
  return linear;
}

TEST(RandomRefinement, KeepsALinearFunctionExactInThePlane)
{
  for (const Cells cells : plane_cells)
    for (unsigned int seed = 0; seed < 4; ++seed)
      expect_linear_function_exact<2>(linear_case(cells), seed, 5);
}

TEST(RandomRefinement, KeepsALinearFunctionExactInSpace)
{
  for (unsigned int seed = 0; seed < 2; ++seed)
    expect_linear_function_exact<3>(linear_case(Cells::hexahedra), seed, 3);
  Case tetrahedra = linear_case(Cells::tetrahedra);
  tetrahedra.global_refinements = 0;
  expect_linear_function_exact<3>(tetrahedra, 0, 3);
}
} // namespace
} // namespace hbmg::test
