#pragma once

#include <hbmg/multigrid/parameters.h>

namespace hbmg
{
enum class Method
{
  automatic,
  cg,
  gmres,
  bicgstab,
  richardson,
  direct
};

enum class Preconditioner
{
  hbmg,
  amg,
  ilu,
  none
};

/// What SolverParameters::tolerance bounds.
enum class StoppingCriterion
{
  relative_residual,
  rms_residual,
  h1_error,
  automatic
};

/// Everything that a LinearSolver can be told; add_to() documents each member.
struct SolverParameters
{
  Method method = Method::automatic;
  Preconditioner preconditioner = Preconditioner::hbmg;
  StoppingCriterion stopping_criterion = StoppingCriterion::automatic;
  double tolerance = 1e-8;
  unsigned int maximum_iterations = 500;
  MultigridParameters multigrid;
  bool asymptotic_rate = false;
  bool iteration_norm = false;

  /// Declares the subsections Solver, Solver/HBMG and Analysis.
  void add_to(dealii::ParameterHandler &prm);

  /// Throws InvalidSettings for a combination that is undefined on any problem.
  void validate() const;

  /// The default solver, whatever method is under study here, and tight enough that its error does
  /// not pass for that of the main solve.
  SolverParameters for_auxiliary_solve() const;
};
} // namespace hbmg
