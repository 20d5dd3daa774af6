#pragma once

#include <hbmg/discretization/assembly.h>
#include <hbmg/postprocess/requests.h>
#include <hbmg/solver/parameters.h>

namespace hbmg
{
/// What the elements of the next degree, on the same mesh, say of a goal's error.
struct GoalError
{
  double value = 0.;
  /// Their value less `value`.
  double error = 0.;
  /// The weighted residuals of the own cells, in the order of their iterators. Those of all ranks
  /// add up to about `error`.
  std::vector<double> contributions;
  /// The same, without the terms within a cell cancelling.
  std::vector<double> indicators;
  /// The adjoint solution at the nodes of the solution's space, with ghosts.
  NodalVector adjoint;
};

/// docs/goals.md gives the formulas. Nothing if one of the two further solves does not converge.
/// The solution's ghost values must be up to date. Collective; throws EntryError as assembly does.
template <int dim>
std::optional<GoalError> estimate_goal_error(const Goal &goal, const DiscreteProblem<dim> &discrete,
                                             const AssembledSystem &system,
                                             const NodalVector &solution,
                                             const SolverParameters &solver_parameters);
} // namespace hbmg
