#pragma once

#include <hbmg/discretization/nodal/correction_solver.h>
#include <hbmg/discretization/nodal/nodal_system.h>

namespace hbmg
{
/// Solves a steady problem or a stage of a time step, starting from the system's solution: at once
/// if it is linear, and otherwise by Newton's method. Calls are collective.
template <int dim>
class ImplicitSolver
{
public:
  /// Refers to the system.
  explicit ImplicitSolver(NodalSystem<dim> &system);

  /// Returns why it failed, if so; else the system's terms are those of the solution. Errors are
  /// held against `scale` at least. An impatient solve leaves the cure to a shorter time step.
  std::optional<std::string> solve(const Stage *stage, double scale, bool is_impatient = false);

  /// Another on the same mesh, whose solves count with these.
  std::unique_ptr<CorrectionSolver> make_linear_solver();

  NodalSystem<dim> &system;
  SolveTally tally;
  unsigned int nonlinear_iterations = 0;
  const std::unique_ptr<CorrectionSolver> linear;

private:
  class Iteration;

  /// A, with M times the stage's factor.
  NodalTerms::Matrix matrix_of(const Stage *stage) const;
  std::optional<std::string> solve_linear(const Stage *stage, double scale);

  NodalVector residual;
  NodalVector change;
  /// What the linear solver was set up for.
  unsigned int version = 0;
  double factor = 0.;
  /// The norms of the row sums of M, and of the residual at the start of a steady solve.
  double size_of_mass = 0.;
  double first_residual = 0.;
  std::exception_ptr coarse_level_error;
};
} // namespace hbmg
