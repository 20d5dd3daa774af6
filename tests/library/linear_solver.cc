#include <hbmg/sparse/operations.h>

#include "trilinos_system.h"
#include "user_problem.h"

namespace hbmg::testing
{
TEST(LinearSolver, cost_stays_linear_on_a_mesh_25_levels_deep)
{
  for (const bool simplices : {false, true})
  {
    UserProblem<2> problem(simplices, 2);
    for (int level = 2; level < 25; ++level)
      problem.refine_where([](const Point<2> &p, const double h)
                           { return p.distance(Point<2>(0.5, 0.5)) < 2.5 * h; });
    problem.assemble();
    const SolveReport report = problem.solve();
    EXPECT_TRUE(report.converged);
    EXPECT_LE(report.iterations, 10U);
    EXPECT_LE(report.hierarchy.value_or(HierarchyStatistics{{}, 9., 9.}).operator_complexity, 2.5);

    SolverParameters classical;
    classical.multigrid.smoothed_vertices = SmoothedVertices::new_only;
    EXPECT_LE(problem.solve(classical).iterations, 40U);
  }
}

TEST(LinearSolver, every_method_and_preconditioner_converges)
{
  UserProblem<2> problem(false, 3);
  for (const double wind : {0., 10.})
  {
    problem.assemble(wind);
    for (const Method method : {Method::automatic, Method::gmres, Method::bicgstab, Method::direct})
      for (const Preconditioner preconditioner :
           {Preconditioner::hbmg, Preconditioner::amg, Preconditioner::ilu, Preconditioner::none})
      {
        SolverParameters parameters;
        parameters.method = method;
        parameters.preconditioner = preconditioner;
        const SolveReport report = problem.solve(parameters);
        EXPECT_TRUE(report.converged) << report.method;
        EXPECT_LE(report.residual, 1e-8) << report.method;
        EXPECT_EQ(report.history.size(), report.iterations + 1) << report.method;
      }
  }
}

TEST(LinearSolver, default_strengthens_itself_and_says_so)
{
  UserProblem<2> problem(false, 5);
  problem.assemble(0., -4e3);
  const SolveReport report = problem.solve();
  EXPECT_TRUE(report.converged);
  EXPECT_FALSE(report.notes.empty());

  SolverParameters chosen;
  chosen.method = Method::gmres;
  chosen.maximum_iterations = 30;
  const SolveReport failure = problem.solve(chosen);
  EXPECT_FALSE(failure.converged);
  EXPECT_TRUE(failure.notes.empty());
  EXPECT_NE(failure.advice.find("Maximum iterations"), std::string::npos);
}

TEST(LinearSolver, tolerance_below_rounding_level_is_named_as_the_cause)
{
  UserProblem<2> problem(false, 4);
  problem.assemble();
  SolverParameters parameters;
  parameters.stopping_criterion = StoppingCriterion::relative_residual;
  parameters.tolerance = 1e-17;
  const SolveReport report = problem.solve(parameters);
  EXPECT_FALSE(report.converged);
  EXPECT_LE(report.iterations, 50U);
  EXPECT_NE(report.advice.find("Rounding"), std::string::npos) << report.advice;
}

TEST(LinearSolver, sets_up_once_per_matrix)
{
  UserProblem<2> problem(false, 4);
  problem.assemble();
  int n_descriptions = 0, n_hierarchies = 0;
  const auto mesh = [&]
  {
    ++n_descriptions;
    return describe_mesh(problem.dofs, problem.constraints, {});
  };
  SolveObserver observer;
  observer.hierarchy_built = [&](const HierarchyStatistics &) { ++n_hierarchies; };
  const auto solve_with = [&](LinearSolver &solver)
  {
    TrilinosVector x, residual(problem.rhs);
    x.reinit(problem.rhs);
    const SolveReport report = solver.solve(x, problem.rhs, {}, observer);
    EXPECT_TRUE(report.hierarchy.has_value());
    EXPECT_LE(problem.matrix.residual(residual, x, problem.rhs), 1e-8 * problem.rhs.l2_norm());
    return report.history;
  };

  LinearSolver first({});
  first.set_matrix(problem.matrix, mesh);
  EXPECT_EQ(n_descriptions, 0);
  const std::vector<double> history = solve_with(first);
  LinearSolver solver = std::move(first);
  EXPECT_EQ(solve_with(solver), history);
  EXPECT_EQ(n_descriptions + n_hierarchies, 2);
  EXPECT_EQ(solver.vertex_levels().size(), problem.dofs.n_locally_owned_dofs());

  problem.assemble(10.);
  solver.set_matrix(problem.matrix, mesh);
  solve_with(solver);
  EXPECT_EQ(n_descriptions + n_hierarchies, 4);

  solver.clear();
  EXPECT_TRUE(solver.vertex_levels().empty());
  EXPECT_THROW(solve_with(solver), InvalidSettings);
}

TEST(LinearSolver, keeps_a_strengthened_set_up_for_matrix_and_transpose)
{
  UserProblem<2> problem(false, 5);
  problem.assemble(1., -4e3);
  for (const auto solve : {&LinearSolver::solve, &LinearSolver::solve_transposed})
  {
    LinearSolver solver({});
    solver.set_matrix(problem.matrix);
    TrilinosVector x;
    x.reinit(problem.rhs);
    const SolveReport first = (solver.*solve)(x, problem.rhs, {}, {});
    x = 0.;
    const SolveReport second = (solver.*solve)(x, problem.rhs, {}, {});
    EXPECT_TRUE(first.converged && second.converged);
    EXPECT_FALSE(first.notes.empty());
    EXPECT_TRUE(second.notes.empty());
    EXPECT_EQ(second.method, first.method);
    EXPECT_LT(second.iterations, first.iterations);
  }
}

TEST(LinearSolver, solves_the_transpose_without_a_second_set_up)
{
  UserProblem<2> problem(false, 5);
  problem.assemble(1e-3, 0.);
  LinearSolver solver({});
  solver.set_matrix(problem.matrix);
  unsigned int n_set_ups = 0;
  SolveObserver observer;
  observer.hierarchy_built = [&](const HierarchyStatistics &) { ++n_set_ups; };

  TrilinosVector x, image;
  x.reinit(problem.rhs);
  image.reinit(problem.rhs);
  const SolveReport primal = solver.solve(x, problem.rhs, {}, observer);
  x = 0.;
  const SolveReport adjoint = solver.solve_transposed(x, problem.rhs, {}, observer);
  EXPECT_EQ(n_set_ups, 1U);
  EXPECT_EQ(adjoint.method, "GMRES with HBMG");
  EXPECT_LE(adjoint.iterations, primal.iterations + 2);
  problem.matrix.Tvmult(image, x);
  image -= problem.rhs;
  EXPECT_LT(image.l2_norm(), 1e-8 * problem.rhs.l2_norm());
}

TEST(LinearSolver, solves_the_transposed_system_with_every_preconditioner)
{
  GridEquation equation;
  equation.wind = {30., -10.};
  const Matrix matrix = grid_problem(4, equation).matrix;
  const Values b = random_values(matrix.row_partition().size(), 1);
  const Values expected = solve(transposed(gather(matrix)), b);
  for (const Method method : {Method::automatic, Method::direct})
    for (const Preconditioner preconditioner :
         {Preconditioner::hbmg, Preconditioner::amg, Preconditioner::ilu, Preconditioner::none})
    {
      SolverParameters parameters;
      parameters.method = method;
      parameters.preconditioner = preconditioner;
      TrilinosSystem system(matrix, parameters);
      const SolveReport report = system.solve(b, {}, /*transposed=*/true);
      EXPECT_LT(distance(system.solution, expected), 1e-6) << report.method;
      EXPECT_EQ(report.hierarchy.has_value(),
                system.rows.communicator().any(!system.solver.vertex_levels().empty()));
    }
}

TEST(LinearSolver, finds_the_left_null_vector_of_a_singular_convection_problem)
{
  GridEquation equation;
  equation.wind = {8., -3.};
  equation.dirichlet = false;
  const Matrix matrix = grid_problem(4, equation).matrix;
  const Dense adjoint = transposed(gather(matrix));
  TrilinosSystem system(matrix);
  Values vector(adjoint.size(), 1.);
  EXPECT_TRUE(system.solve(product(adjoint, vector), {}, /*transposed=*/true).converged);

  // Upwind differences are in detailed balance for weights that fall by 1 + h |wind| downwind.
  Values expected;
  for (std::size_t i = 0; i < vector.size(); ++i)
  {
    vector[i] -= system.solution[i];
    const std::size_t column = i % 17, row = i / 17;
    expected.push_back(vector[0] * std::pow(1. + 8. / 16., -double(column)) *
                       std::pow(1. + 3. / 16., double(row)));
  }
  EXPECT_GT(std::abs(vector[0]), 1e-4);
  EXPECT_LT(distance(vector, expected), 1e-5);
}

TEST(LinearSolver, wrong_size_on_one_rank_throws_on_all)
{
  TrilinosSystem system(grid_problem(3).matrix);
  const Communicator &ranks = system.rows.communicator();
  const Partition longer(ranks, system.rows.n_owned() + (ranks.rank() + 1 == ranks.size() ? 1 : 0));
  IndexSet owned(longer.size());
  owned.add_range(longer.begin(), longer.begin() + longer.n_owned());
  TrilinosVector wrong(owned, MPI_COMM_WORLD);
  const TrilinosVector fitting = system.distributed(system.solution);
  EXPECT_THROW(system.solver.solve(wrong, fitting), InvalidSettings);
  EXPECT_THROW(system.solver.solve(wrong, wrong), UnsuitableMatrix);
  EXPECT_TRUE(system.solve(Values(system.rows.size(), 1.)).converged);
}
} // namespace hbmg::testing
