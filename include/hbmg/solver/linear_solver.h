#pragma once

#include <hbmg/hierarchy/mesh_information.h>
#include <hbmg/solver/parameters.h>
#include <hbmg/solver/solve_report.h>

#include <functional>
#include <memory>
#include <vector>

namespace dealii::TrilinosWrappers
{
class SparseMatrix;
namespace MPI
{
class Vector;
}
} // namespace dealii::TrilinosWrappers

namespace hbmg
{
/// What the matrix cannot tell StoppingCriterion::automatic about the solution.
struct SolutionHints
{
  /// Values that count towards its variation, such as the extreme Dirichlet values that were
  /// eliminated. The same on all ranks.
  std::vector<double> further_values;
  /// False if a source rules that out, so that a variation lost in rounding is no result.
  bool may_be_constant = true;
  /// The caller will add a constant to it, so an error in its level does not count.
  bool level_is_arbitrary = false;
  /// For a solution that is a small correction: the residual is held against this norm, if that of
  /// the right-hand side is less. The same on all ranks.
  double least_reference = 0.;
};

/// Solves with one matrix any number of times, and decides when its set-up is stale.
///
/// The matrix is square, and its ranks own consecutive, ascending ranges of rows. A constrained
/// unknown is a row with nothing but its diagonal, and zero in the right-hand side and the start
/// vector. A singular system must be consistent; any of its solutions may be returned.
///
/// All calls are collective. Failure to converge is reported, not thrown; InvalidSettings and
/// UnsuitableMatrix are thrown on all ranks.
class LinearSolver
{
public:
  using SparseMatrix = dealii::TrilinosWrappers::SparseMatrix;
  using Vector = dealii::TrilinosWrappers::MPI::Vector;

  explicit LinearSolver(const SolverParameters &parameters);
  LinearSolver(LinearSolver &&) noexcept;
  LinearSolver &operator=(LinearSolver &&) noexcept;
  ~LinearSolver();

  /// Drops the set-up for the matrix before. The matrices, and what `mesh` refers to, must stay as
  /// they are during the solves that follow; after a change, call this again.
  ///
  /// `mesh` is usually a call of describe_mesh(). It is called by solves that set HBMG up, and
  /// timed with them. `h1_matrix` is the Gram matrix for StoppingCriterion::h1_error.
  void set_matrix(const SparseMatrix &matrix, std::function<MeshInformation()> mesh = {},
                  const SparseMatrix *h1_matrix = nullptr);

  /// Improves `solution` until the stopping criterion holds. The first call sets the method up;
  /// later ones go on with what the last one ended with, be it stronger factors or direct ones.
  SolveReport solve(Vector &solution, const Vector &right_hand_side,
                    const SolutionHints &hints = {}, const SolveObserver &observer = {});

  /// The same for the transposed matrix. After a solve() with HBMG it runs the transposed cycle of
  /// that set-up; otherwise, or if that cycle stalls, it gets one of its own.
  SolveReport solve_transposed(Vector &solution, const Vector &right_hand_side,
                               const SolutionHints &hints = {}, const SolveObserver &observer = {});

  /// For each locally owned row, the number of coarser levels of the hierarchy that it belongs to.
  /// Empty unless HBMG ended the last solve.
  std::vector<unsigned char> vertex_levels() const;

  /// Frees the set-up and forgets the matrix.
  void clear();

private:
  struct Systems;

  SolverParameters parameters;
  std::unique_ptr<Systems> systems;
};

/// The arguments of LinearSolver::set_matrix() and solve() in one.
struct LinearSystem
{
  const dealii::TrilinosWrappers::SparseMatrix &matrix;
  const dealii::TrilinosWrappers::MPI::Vector &right_hand_side;
  std::function<MeshInformation()> mesh = {};
  const dealii::TrilinosWrappers::SparseMatrix *h1_matrix = nullptr;
  SolutionHints hints = {};
};

/// One solve with a LinearSolver, whose vertex_levels() go to `vertex_levels` if that is given.
SolveReport solve_linear_system(const LinearSystem &system,
                                dealii::TrilinosWrappers::MPI::Vector &solution,
                                const SolverParameters &parameters,
                                const SolveObserver &observer = {},
                                std::vector<unsigned char> *vertex_levels = nullptr);
} // namespace hbmg
