#include <hbmg/multigrid/precondition_hbmg.h>
#include <hbmg/sparse/inspection.h>
#include <hbmg/sparse/operations.h>

#include "model_problems.h"

#include <gtest/gtest.h>

#include <cfenv>
#include <cmath>
#include <limits>

namespace hbmg::testing
{
namespace
{
std::unique_ptr<Multigrid> create(const GridProblem &problem,
                                  const MultigridParameters &parameters = {})
{
  return Multigrid::create(problem.matrix, problem.mesh, parameters,
                           Multigrid::Use::preconditioner);
}

GridProblem windy_problem(const int level, const double speed = 40.)
{
  GridEquation equation;
  equation.wind = {speed, -speed / 3.};
  return grid_problem(level, equation);
}

MultigridParameters in_single_precision()
{
  MultigridParameters parameters;
  parameters.precision = Precision::single_precision;
  return parameters;
}

MultigridParameters in_double_precision()
{
  MultigridParameters parameters;
  parameters.precision = Precision::double_precision;
  parameters.coarsest_size = 10;
  return parameters;
}
} // namespace

TEST(Multigrid, transposed_cycle_is_the_transpose)
{
  const GridProblem problem = windy_problem(4);
  const Values u = random_values(problem.matrix.row_partition().size(), 1);
  const Values v = random_values(u.size(), 2);
  for (const auto smoother :
       {SmootherType::threshold_ilu, SmootherType::ilu, SmootherType::gauss_seidel,
        SmootherType::symmetric_gauss_seidel, SmootherType::exact})
    for (const auto cycle : {CycleType::v, CycleType::w, CycleType::additive})
      for (const auto smoothed : {SmoothedVertices::all, SmoothedVertices::new_only})
      {
        MultigridParameters parameters = in_double_precision();
        parameters.smoother = smoother;
        parameters.cycle = cycle;
        parameters.smoothed_vertices = smoothed;
        parameters.weights = Weights::hybrid;
        parameters.pre_smoothing = cycle == CycleType::w ? 0 : 2;
        const auto multigrid = create(problem, parameters);
        EXPECT_NEAR(dot(u, apply_cycle(*multigrid, v)), dot(v, apply_cycle(*multigrid, u, true)),
                    1e-11);
      }
}

TEST(Multigrid, default_cycle_is_symmetric_for_a_symmetric_matrix)
{
  GridEquation equation;
  equation.diffusion = [](const double x, const double y) { return x + y < 0.7 ? 1e3 : 1.; };
  const auto multigrid = create(grid_problem(4, equation), in_double_precision());
  EXPECT_TRUE(multigrid->is_symmetric());
  const Values b = random_values(multigrid->partition().size(), 1);
  EXPECT_LT(distance(apply_cycle(*multigrid, b), apply_cycle(*multigrid, b, true)), 1e-11);
  EXPECT_FALSE(create(windy_problem(4))->is_symmetric());
}

TEST(Multigrid, factorization_without_dropping_is_exact_across_two_ranks)
{
  GridEquation equation;
  equation.wind = {20., 5.};
  const GridProblem problem = grid_problem(4, equation, /*with_empty_rank=*/true);
  MultigridParameters parameters = in_double_precision();
  parameters.drop_tolerance = 0.;
  parameters.post_smoothing = 0;
  const Values b = random_values(problem.matrix.row_partition().size(), 1);
  EXPECT_LT(
    distance(apply_cycle(*create(problem, parameters), b), solve(gather(problem.matrix), b)),
    1e-12);
}

TEST(Multigrid, factorization_forgets_no_row_that_a_long_band_needs)
{
  constexpr GlobalIndex size = 20000;
  const Partition rows = uneven_partition(size, /*with_empty_rank=*/true);
  std::vector<MatrixEntry> entries;
  for (GlobalIndex i = rows.begin(); i < rows.begin() + rows.n_owned(); ++i)
    for (const int offset : {-7, -1, 0, 1, 7})
      if (i + offset >= 0 && i + offset < size)
        entries.push_back({i, i + offset, offset == 0 ? 4.1 : 0.1 * std::sin(i + offset) - 0.9});
  const GridProblem band = {assemble(rows, rows, entries), {}};
  MultigridParameters parameters = in_double_precision();
  parameters.drop_tolerance = 0.;
  parameters.post_smoothing = 0;
  const Values b = random_values(size, 1);
  EXPECT_LT(distance(product(band.matrix, apply_cycle(*create(band, parameters), b)), b), 1e-12);
}

TEST(Multigrid, default_converges_fast_with_and_without_a_mesh)
{
  for (const double speed : {0., 1e2, 1e6})
  {
    GridProblem problem = windy_problem(7, speed);
    EXPECT_LT(stationary_rate(problem.matrix, *create(problem)), 0.2) << speed;
    problem.mesh = {};
    const auto multigrid = create(problem);
    EXPECT_LT(stationary_rate(problem.matrix, *multigrid), 0.2) << speed;
    EXPECT_LE(multigrid->statistics().levels.back().unknowns, 150U);
  }
}

TEST(Multigrid, default_weights_follow_jumps_inside_coarse_cells)
{
  GridEquation equation;
  equation.diffusion = [](const double x, const double y)
  { return std::sin(16. * x) * std::sin(16. * y) > 0.3 ? 1e4 : 1.; };
  const GridProblem problem = grid_problem(7, equation);
  MultigridParameters parameters = in_double_precision();
  const double by_default = stationary_rate(problem.matrix, *create(problem, parameters), 20);
  parameters.weights = Weights::linear;
  EXPECT_LT(by_default, stationary_rate(problem.matrix, *create(problem, parameters), 20));
}

TEST(Multigrid, levels_that_hardly_shrink_are_not_smoothed)
{
  GridEquation equation;
  equation.wind = {1e6, 0.};
  const GridProblem problem{grid_problem(6, equation).matrix, {}};
  MultigridParameters parameters = in_double_precision();
  parameters.parents = Parents::matrix;
  const auto multigrid = create(problem, parameters);
  const std::vector<LevelStatistics> &levels = multigrid->statistics().levels;
  EXPECT_GT(levels[1].unknowns, 0.4 * levels[0].unknowns);
  EXPECT_EQ(levels[1].smoother_entries, 0U);
  EXPECT_GT(levels[2].smoother_entries, 0U);
  EXPECT_LT(stationary_rate(problem.matrix, *multigrid), 0.2);

  const Values u = random_values(problem.matrix.row_partition().size(), 1);
  const Values v = random_values(u.size(), 2);
  EXPECT_NEAR(dot(u, apply_cycle(*multigrid, v)), dot(v, apply_cycle(*multigrid, u, true)), 1e-11);
}

TEST(Multigrid, step_in_slots_is_the_cycle_and_the_product)
{
  const GridProblem problem = windy_problem(6);
  const Matrix &matrix = problem.matrix;
  const Partition &rows = matrix.row_partition();
  const auto multigrid = Multigrid::create(matrix, problem.mesh, {}, Multigrid::Use::solver);
  const auto system = multigrid->with_matrix(matrix);
  const auto by_rows = [&](const Buffer<double> &vector)
  {
    Values owned(rows.n_owned(), 0.);
    system->add_to_rows(owned.data(), vector);
    return owned;
  };

  for (const double unit : {1e-100, 1., 1e100})
  {
    Values b = random_values(rows.size(), 1);
    for (double &value : b)
      value *= unit;
    Buffer<double> z, image;
    system->step(z, image, system->from_rows(owned_part(b, rows).data()));
    EXPECT_LT(distance(gather(by_rows(z), rows), apply_cycle(*multigrid, b)), 1e-5);
    EXPECT_LT(distance(gather(by_rows(image), rows), gather(matrix.times(by_rows(z)), rows)),
              1e-12);
  }
}

TEST(Multigrid, singular_matrix_converges)
{
  GridEquation equation;
  equation.dirichlet = false;
  GridProblem problem = grid_problem(6, equation);
  EXPECT_LT(stationary_rate(problem.matrix, *create(problem)), 0.2);
  problem.mesh = {};
  EXPECT_LT(stationary_rate(problem.matrix, *create(problem)), 0.2);
}

TEST(Multigrid, single_precision_is_safe_in_any_units)
{
  const GridProblem problem = windy_problem(5);
  const Values b = random_values(problem.matrix.row_partition().size(), 1);
  const Values expected = apply_cycle(*create(problem, in_single_precision()), b);
  for (const double unit : {0x1p-200, 0x1p200})
  {
    const Matrix scaled = scale_rows(problem.matrix, Values(problem.matrix.n_rows(), unit));
    Values x = apply_cycle(*create({scaled, problem.mesh}, in_single_precision()), b);
    for (double &value : x)
      value *= unit;
    EXPECT_LT(distance(x, expected), 1e-5);
  }
}

TEST(Multigrid, rows_of_any_sign_and_size_converge)
{
  const GridProblem problem = windy_problem(6);
  const Partition &rows = problem.matrix.row_partition();
  for (const double decades : {0., 1., 12.})
  {
    Values factors = owned_part(random_values(rows.size(), 3), rows);
    for (double &factor : factors)
      factor = std::copysign(std::pow(10., decades * factor), std::sin(1e4 * factor));
    const Matrix scaled = scale_rows(problem.matrix, factors);
    EXPECT_LT(stationary_rate(scaled, *create({scaled, problem.mesh})), 0.2) << decades;
    EXPECT_LT(stationary_rate(scaled, *create({scaled, {}})), 0.2) << decades;
  }
}

TEST(Multigrid, diagonal_matrix_is_inverted_by_one_cycle)
{
  const Partition rows = uneven_partition(1000);
  const Matrix diagonal = random_matrix(rows, rows, 0, 1, -4.);
  Values expected = random_values(1000, 1);
  const Values x = apply_cycle(*create({diagonal, {}}), expected);
  for (double &value : expected)
    value /= -4.;
  EXPECT_LT(distance(x, expected), 1e-6);
}

TEST(Multigrid, reinit_with_the_same_values_changes_nothing)
{
  const GridProblem problem = windy_problem(5);
  const auto multigrid = create(problem, in_double_precision());
  const Values b = random_values(problem.matrix.row_partition().size(), 1);
  const Values before = apply_cycle(*multigrid, b);
  // The first call records the patterns, and the second replays them.
  for (int call = 0; call < 2; ++call)
  {
    multigrid->reinit(problem.matrix);
    EXPECT_LT(distance(apply_cycle(*multigrid, b), before), 1e-12);
  }
}

TEST(Multigrid, replayed_reinit_keeps_no_old_value)
{
  const GridProblem problem = windy_problem(6);
  const auto multigrid = create(problem, in_double_precision());
  const Values b = random_values(problem.matrix.row_partition().size(), 1);
  const Values before = apply_cycle(*multigrid, b);
  multigrid->reinit(problem.matrix);

  GridEquation equation;
  equation.diffusion = [](const double x, double) { return 5. + 20. * x; };
  const Matrix changed = grid_problem(6, equation).matrix;
  multigrid->reinit(changed);
  EXPECT_LT(stationary_rate(changed, *multigrid), 0.2);
  multigrid->reinit(problem.matrix);
  EXPECT_LT(distance(apply_cycle(*multigrid, b), before), 1e-12);
}

TEST(Multigrid, reinit_follows_new_values)
{
  const auto multigrid = create(windy_problem(6), in_single_precision());
  GridEquation equation;
  equation.diffusion = [](const double x, double) { return 5. + 20. * x; };
  equation.wind = {-300., 100.};
  const Matrix changed = grid_problem(6, equation).matrix;
  EXPECT_GT(stationary_rate(changed, *multigrid), 1.);
  multigrid->reinit(changed);
  EXPECT_LT(stationary_rate(changed, *multigrid), 0.2);
  EXPECT_THROW(multigrid->reinit(windy_problem(5).matrix), UnsuitableMatrix);
}

TEST(Multigrid, input_that_is_not_finite_spoils_no_later_cycle)
{
  const GridProblem problem = windy_problem(5);
  const Communicator &ranks = problem.matrix.communicator();
  const Values b = random_values(problem.matrix.n_rows(), 1);
  for (const MultigridParameters &parameters : {in_single_precision(), in_double_precision()})
    for (const auto apply : {&PreconditionHBMG::vmult<Values>, &PreconditionHBMG::Tvmult<Values>})
    {
      PreconditionHBMG cycle;
      cycle.initialize(CsrCopy(problem.matrix).view(), parameters);
      Values expected(b.size()), x(b.size());
      (cycle.*apply)(expected, b);
      for (const double poison : {std::nan(""), HUGE_VAL, -HUGE_VAL})
      {
        Values poisoned = b;
        if (ranks.rank() + 1 == ranks.size())
          poisoned[b.size() / 2] = poison;
        (cycle.*apply)(x, poisoned);
        EXPECT_TRUE(std::isnan(x.front()));
        (cycle.*apply)(x, b);
        EXPECT_EQ(x, expected);
      }
    }
}

TEST(Multigrid, krylov_run_that_overflows_spoils_no_later_one)
{
  const GridProblem problem = windy_problem(5);
  const auto multigrid =
    Multigrid::create(problem.matrix, problem.mesh, {}, Multigrid::Use::solver);
  const auto system = multigrid->with_matrix(problem.matrix);
  const auto correction_for = [&](const Values &residual)
  {
    Buffer<double> z, image;
    system->step(z, image, system->from_rows(residual.data()));
    Values x(residual.size(), 0.);
    system->add_to_rows(x.data(), z);
    return x;
  };
  const Values b = random_values(problem.matrix.n_rows(), 1);
  const Values expected = correction_for(b);
  EXPECT_FALSE(std::isfinite(correction_for(Values(b.size(), HUGE_VAL))[b.size() / 2]));
  EXPECT_EQ(correction_for(b), expected);
}

TEST(Multigrid, leaves_the_floating_point_mode_alone)
{
  const GridProblem problem = windy_problem(4);
  apply_cycle(*create(problem), random_values(problem.matrix.row_partition().size(), 1));
  volatile double smallest = std::numeric_limits<double>::min();
  EXPECT_GT(smallest / 4., 0.);
  EXPECT_EQ(std::fegetround(), FE_TONEAREST);
}

TEST(Multigrid, a_fault_on_one_rank_is_thrown_on_all)
{
  const GridProblem problem = windy_problem(5);
  const Partition &rows = problem.matrix.row_partition();
  for (const double diagonal : {0., double(NAN)})
  {
    std::vector<MatrixEntry> entries = problem.matrix.entries();
    for (MatrixEntry &entry : entries)
      if (entry.row == 1000 && entry.column == 1000)
        entry.value = diagonal;
    try
    {
      create({assemble(rows, rows, entries), problem.mesh});
      ADD_FAILURE() << "accepted the diagonal " << diagonal;
    }
    catch (const UnsuitableMatrix &error)
    {
      EXPECT_NE(std::string(error.what()).find("Row 1000"), std::string::npos) << error.what();
    }
  }
}

TEST(Multigrid, choices_that_need_a_mesh_are_refused_without_one)
{
  const Matrix matrix = windy_problem(4).matrix;
  MultigridParameters parameters;
  parameters.parents = Parents::refinement;
  EXPECT_THROW(create({matrix, {}}, parameters), InvalidSettings);
  parameters = {};
  parameters.weights = Weights::exponential;
  EXPECT_THROW(create({matrix, {}}, parameters), InvalidSettings);
}
} // namespace hbmg::testing
