#pragma once

#include <hbmg/solver/prepared_method.h>

#include <optional>

namespace hbmg
{
/// Solves with one matrix: sets up the method that the parameters name, strengthens the default
/// while it stalls, and keeps the last set-up. All calls are collective.
class SystemSolver
{
public:
  using SparseMatrix = dealii::TrilinosWrappers::SparseMatrix;

  /// The arguments are those of LinearSolver::set_matrix(), and `matrix` is `original` imported.
  /// Only the preconditioners other than HBMG call `original`.
  SystemSolver(Matrix matrix, std::function<const SparseMatrix &()> original,
               std::function<MeshInformation()> mesh, std::optional<Matrix> h1_matrix,
               SolverParameters parameters);
  SystemSolver(const SystemSolver &) = delete;
  SystemSolver &operator=(const SystemSolver &) = delete;

  /// From and to owned entries. The times in the report are this rank's.
  SolveReport solve(double *solution, const double *right_hand_side, const SolutionHints &hints,
                    const SolveObserver &observer);

  /// Starts from the other's multigrid, if it has one. Its matrix is this one's transpose.
  void borrow_transposed_cycle(const SystemSolver &other);

  /// As for LinearSolver.
  std::vector<unsigned char> vertex_levels() const;

  const Matrix matrix;

private:
  using Outcome = Iteration::Outcome;
  struct Progress;

  Outcome solve_with_rising_strength(Progress &progress);
  bool may_raise_strength() const;

  void prepare_as_named(Progress &progress);
  void prepare_multigrid(Progress &progress);
  void prepare_factorization(Progress &progress);
  Outcome run(Progress &progress) const;

  const std::function<const SparseMatrix &()> original;
  const std::function<MeshInformation()> describe_mesh;
  const std::optional<Matrix> h1_matrix;
  const SolverParameters parameters;

  std::optional<PreparedMethod> method;
  /// How often the default's smoother has been strengthened.
  unsigned int strength = 0;
};
} // namespace hbmg
