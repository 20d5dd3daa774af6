#pragma once

#include <hbmg/discretization/assembly.h>
#include <hbmg/postprocess/estimator/estimator.h>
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
  /// What neither degree sees: the effect of data between their quadrature points, at most.
  double of_missed_data = 0.;
  /// What the solver's tolerance and rounding leave open on any mesh.
  double noise = 0.;
  /// The contributions without the terms within a cell cancelling, and with its missed data.
  std::vector<double> indicators;
  /// The adjoint solution at the nodes of the solution's space, with ghosts.
  NodalVector adjoint;
};

/// docs/goals.md gives the formulas. Nothing if the next degree cannot be solved for.
/// The solution's ghost values must be up to date. Collective; throws EntryError as assembly does,
/// and for a probe that has come to lie outside the mesh.
template <int dim>
std::optional<GoalError> estimate_goal_error(const Goal &goal, const DiscreteProblem<dim> &discrete,
                                             const AssembledSystem &system,
                                             const NodalVector &solution,
                                             const std::vector<MissedData> &missed,
                                             const SolverParameters &solver_parameters);
} // namespace hbmg
