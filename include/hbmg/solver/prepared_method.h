#pragma once

#include <hbmg/multigrid/multigrid.h>
#include <hbmg/solver/iteration.h>

#include <memory>
#include <string>

// The set-up of each kind of method. All functions are collective, and the matrices must outlive
// their results.
namespace hbmg
{
/// A method that is set up for one matrix, and serves any right-hand side.
struct PreparedMethod
{
  /// For SolveReport::method.
  std::string name;
  /// Null unless the preconditioner is HBMG.
  std::shared_ptr<const Multigrid> multigrid;
  Iteration::Attempt attempt;
};

/// `impatient` is as for Iteration::Attempt.
PreparedMethod prepare_hbmg(const Matrix &matrix, const MeshInformation &mesh,
                            const MultigridParameters &parameters, Multigrid::Use use,
                            Method method, bool impatient);

/// The same without any set-up, from the multigrid of the matrix's transpose.
PreparedMethod prepare_transposed_hbmg(const Matrix &matrix,
                                       const std::shared_ptr<const Multigrid> &of_transpose,
                                       Method method, bool impatient);

/// For the preconditioners other than HBMG. `original` is `matrix` as Trilinos holds it.
PreparedMethod prepare_comparison(const Matrix &matrix,
                                  const dealii::TrilinosWrappers::SparseMatrix &original,
                                  const SolverParameters &parameters);

/// Iterations after the first refine the solution against the true residual.
PreparedMethod prepare_direct(const Matrix &matrix);
} // namespace hbmg
