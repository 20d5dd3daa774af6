#include <hbmg/discretization/nodal/correction_solver.h>

namespace hbmg
{
CorrectionSolver::CorrectionSolver(const NodalTerms &terms, const SolverParameters &parameters,
                                   std::function<MeshInformation()> mesh, SolveTally &tally)
  : terms(terms), parameters(parameters), describe_mesh(std::move(mesh)), tally(tally),
    solver(parameters)
{
}

void CorrectionSolver::set_matrix(const NodalTerms::Matrix &values,
                                  const std::optional<double> tolerance)
{
  SolverParameters present = parameters;
  present.tolerance = tolerance.value_or(parameters.tolerance);
  solver = LinearSolver(present);

  std::vector<bool> is_free;
  is_free.reserve(terms.roles.size());
  for (const NodalTerms::Role role : terms.roles)
    is_free.push_back(role == NodalTerms::Role::free);
  right_hand_side =
    SystemBuilder(terms.pattern, values, is_free, NodalVector(terms.partitioner)).finish(matrix);
  unknowns = right_hand_side;
  solver.set_matrix(matrix, [this] { return mesh ? *mesh : mesh.emplace(describe_mesh()); });
  ++tally.setups;
}

bool CorrectionSolver::solve(const NodalVector &residual, const Leeway &leeway, NodalVector &change)
{
  std::transform(residual.begin(), residual.end(), right_hand_side.begin(), std::negate<>());
  unknowns = 0.;
  SolutionHints hints;
  hints.further_values = {0., leeway.scale};
  hints.least_reference = leeway.residual;
  try
  {
    tally.last = solver.solve(unknowns, right_hand_side, hints);
  }
  catch (const UnsuitableMatrix &error)
  {
    tally.last = {};
    tally.last.method = "no method";
    tally.last.advice = error.what();
  }
  ++tally.solves;
  tally.iterations += tally.last.iterations;
  tally.setup_seconds += tally.last.setup_seconds;
  tally.solve_seconds += tally.last.solve_seconds;
  change.zero_out_ghost_values();
  std::copy(unknowns.begin(), unknowns.end(), change.begin());
  return tally.last.converged;
}
} // namespace hbmg
