#include <hbmg/sparse/inspection.h>
#include <hbmg/sparse/operations.h>

#include "trilinos_system.h"

#include <gtest/gtest.h>

#include <cmath>

// Kinds of matrices on which a fixed recipe fails. The default must find its own way, unaided by
// strengthening or a direct solve.
namespace hbmg::testing
{
namespace
{
SolveReport solve_unaided(const GridProblem &problem, const Parents parents = Parents::automatic)
{
  SolverParameters parameters;
  parameters.stopping_criterion = StoppingCriterion::relative_residual;
  parameters.multigrid.parents = parents;
  TrilinosSystem system(problem.matrix, parameters);
  system.solver.set_matrix(*system.matrix, [&] { return problem.mesh; });
  const Values b = product(problem.matrix, random_values(system.rows.size(), 1));
  SolveReport report = system.solve(b);
  EXPECT_LT(distance(product(problem.matrix, system.solution), b), 1e-6);
  EXPECT_TRUE(report.converged && report.notes.empty());
  return report;
}

std::string first_parents(const SolveReport &report)
{
  return report.hierarchy ? report.hierarchy->levels.front().parents : "";
}

GridProblem with_diffusion(const std::function<double(double, double)> &diffusion)
{
  GridEquation equation;
  equation.diffusion = diffusion;
  return grid_problem(7, equation);
}

GridProblem grains()
{
  return with_diffusion([](double x, double y)
                        { return std::sin(47. * x + y) * std::cos(53. * y) > 0.1 ? 1e5 : 1.; });
}

GridProblem layered_soil()
{
  return with_diffusion([](double x, double y)
                        { return std::exp(3. * std::sin(9. * x) * std::sin(14. * y + x)); });
}

GridProblem breeze()
{
  GridEquation equation;
  equation.wind = {300., -130.};
  return grid_problem(7, equation);
}

/// Carriers that drift into two wells of a potential, by Scharfetter and Gummel's fluxes. The
/// columns add up to zero, and the rows do not.
GridProblem potential_wells()
{
  const GridProblem grid = grid_problem(7);
  const auto potential = [](const GlobalIndex vertex)
  {
    constexpr int per_line = 129;
    const GlobalIndex line = vertex / per_line;
    return 6. * std::tanh(20. * std::sin(0.07 * (vertex % per_line)) * std::sin(0.03 * line));
  };
  const auto bernoulli = [](const double x) { return x == 0. ? 1. : x / std::expm1(x); };
  std::vector<MatrixEntry> entries;
  for (const auto &[row, column, value] : grid.matrix.entries())
  {
    const double rise = potential(column) - potential(row);
    entries.push_back({row, column, row == column ? value : -bernoulli(-rise)});
    if (row != column)
      entries.push_back({row, row, bernoulli(rise) - 1.});
  }
  const Partition &rows = grid.matrix.row_partition();
  return {assemble(rows, rows, entries), {}};
}

GridProblem with_rows_times(const GridProblem &problem, const Values &factors)
{
  return {scale_rows(problem.matrix, owned_part(factors, problem.matrix.row_partition())),
          problem.mesh};
}
} // namespace

TEST(HardMatrices, parents_from_the_mesh_stay_where_they_serve)
{
  for (const GridProblem &problem : {grid_problem(7), layered_soil(), breeze()})
  {
    const SolveReport report = solve_unaided(problem);
    EXPECT_EQ(first_parents(report), "refinement");
    EXPECT_LE(report.iterations, 10U);
  }
}

TEST(HardMatrices, coarse_levels_are_left_out_only_if_every_row_is_damped)
{
  const auto solve_damped_from = [](const GlobalIndex first_row)
  {
    GridProblem problem = grid_problem(6);
    std::vector<MatrixEntry> entries = problem.matrix.entries();
    for (MatrixEntry &entry : entries)
      entry.value *= entry.row == entry.column && entry.row >= first_row ? 1.5 : 1.;
    const Partition rows = problem.matrix.row_partition();
    problem.matrix = assemble(rows, rows, entries);
    const SolveReport report = solve_unaided(problem);
    EXPECT_LE(report.iterations, 12U);
    return report.hierarchy ? report.hierarchy->levels.size() : 0;
  };
  EXPECT_EQ(solve_damped_from(0), 1U);
  EXPECT_GT(solve_damped_from(1000), 1U);
}

TEST(HardMatrices, jumps_within_coarse_cells_take_parents_from_the_matrix)
{
  const SolveReport report = solve_unaided(grains());
  EXPECT_EQ(first_parents(report), "matrix");
  EXPECT_LE(report.iterations, 16U);
}

TEST(HardMatrices, aggregates_cost_less_than_the_parents_of_classical_coarsening)
{
  const GridProblem problem{grid_problem(7).matrix, {}};
  const SolveReport aggregated = solve_unaided(problem);
  const SolveReport classical = solve_unaided(problem, Parents::matrix);
  EXPECT_LT(aggregated.hierarchy.value_or(HierarchyStatistics()).operator_complexity,
            0.8 * classical.hierarchy.value_or(HierarchyStatistics()).operator_complexity);
  EXPECT_LE(aggregated.iterations, 12U);
}

TEST(HardMatrices, cycle_through_aggregates_is_symmetric_and_contracts)
{
  const Matrix matrix = layered_soil().matrix;
  const auto multigrid = Multigrid::create(matrix, {}, {}, Multigrid::Use::preconditioner);
  const Values u = random_values(matrix.row_partition().size(), 1);
  const Values v = random_values(u.size(), 2);
  EXPECT_TRUE(multigrid->is_symmetric());
  EXPECT_NEAR(dot(u, apply_cycle(*multigrid, v)) / dot(v, apply_cycle(*multigrid, u)), 1., 1e-10);
  EXPECT_LT(stationary_rate(matrix, *multigrid, 20), 0.4);
}

TEST(HardMatrices, boundary_columns_that_were_not_eliminated_change_little)
{
  const Matrix eliminated = with_rows_times(grains(), Values(129 * 129, 1e3)).matrix;
  const auto is_fixed = [](const GlobalIndex v)
  { return v % 129 % 128 == 0 || v / 129 % 128 == 0; };
  std::vector<MatrixEntry> changes;
  for (const auto &[row, column, value] : eliminated.entries())
    if (is_fixed(row))
      changes.insert(changes.end(), {{row, row, 1. - value}, {row, row == 0 ? 1 : row - 1, 0.}});
    else if (row == column && is_fixed(row + 1))
      changes.push_back({row, row + 1, -1e3});
  const Matrix kept = plus(eliminated, changes);

  EXPECT_FALSE(inspect(kept).is_scaled);
  EXPECT_LE(solve_unaided({kept, {}}).iterations, 16U);
}

TEST(HardMatrices, small_floating_parts_leave_the_hierarchy)
{
  // Beside the grid, rings of five vertices without any boundary.
  const Matrix grid = grid_problem(6).matrix;
  const GlobalIndex first = grid.row_partition().size();
  const Partition rows = uneven_partition(first + 50);
  std::vector<MatrixEntry> entries = grid.entries();
  for (GlobalIndex k = 0; k < 50 && rows.communicator().rank() == 0; ++k)
  {
    const GlobalIndex i = first + k, j = first + k - k % 5 + (k + 1) % 5;
    entries.insert(entries.end(), {{i, i, 1.}, {j, j, 1.}, {i, j, -1.}, {j, i, -1.}});
  }
  EXPECT_LE(solve_unaided({assemble(rows, rows, entries), {}}).iterations, 12U);
}

TEST(HardMatrices, wind_that_arrives_with_reinit_gets_incomplete_factors)
{
  const Matrix still = grid_problem(7).matrix;
  std::vector<MatrixEntry> central;
  for (const auto &[row, column, value] : still.entries())
    if (std::abs(row - column) == 1)
      central.push_back({row, column, 3. * double(column - row)});
  const Matrix windy = plus(still, central);

  const auto multigrid = Multigrid::create(still, {}, {}, Multigrid::Use::preconditioner);
  multigrid->reinit(windy);
  EXPECT_LT(stationary_rate(windy, *multigrid), 0.5);
}

TEST(HardMatrices, drift_into_wells_is_followed_by_the_weights)
{
  EXPECT_LE(solve_unaided(potential_wells()).iterations, 14U);
}

TEST(HardMatrices, units_of_the_rows_change_the_iterations_by_at_most_two)
{
  for (const GridProblem &problem : {grid_problem(7), grains(), layered_soil(), breeze(),
                                     potential_wells(), GridProblem{layered_soil().matrix, {}}})
  {
    const Partition &rows = problem.matrix.row_partition();
    Values scattered = random_values(rows.size(), 5), one_row(rows.size(), 1.);
    for (double &factor : scattered)
      factor = std::pow(1e3, factor);
    one_row[rows.size() / 2 + 7] = 1e3;
    const Buffer<double> diagonal = diagonal_of(problem.matrix);
    Values to_unit_diagonal = gather(Values(diagonal.begin(), diagonal.end()), rows);
    for (double &factor : to_unit_diagonal)
      factor = 1. / factor;

    const unsigned int as_given = solve_unaided(problem).iterations;
    for (const Values &factors : {scattered, one_row, to_unit_diagonal})
      EXPECT_NEAR(solve_unaided(with_rows_times(problem, factors)).iterations, as_given, 2.);
  }
}
} // namespace hbmg::testing
