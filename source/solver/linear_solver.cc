#include <hbmg/base/scoped_timer.h>
#include <hbmg/solver/linear_solver.h>
#include <hbmg/solver/system_solver.h>
#include <hbmg/solver/trilinos_methods.h>
#include <hbmg/sparse/import.h>
#include <hbmg/sparse/operations.h>

namespace hbmg
{
namespace
{
/// The adjoint equation has the opposite drift.
MeshInformation for_transpose(MeshInformation mesh)
{
  for (double &drift : mesh.genealogy.drifts)
    drift = -drift;
  if (mesh.rediscretize)
    mesh.rediscretize = [primal = mesh.rediscretize](const unsigned int coarsenings)
    {
      std::vector<MatrixEntry> entries = primal(coarsenings);
      for (MatrixEntry &entry : entries)
        std::swap(entry.row, entry.column);
      return entries;
    };
  return mesh;
}

void require_matching_sizes(const Matrix &matrix, const LinearSolver::Vector &solution,
                            const LinearSolver::Vector &right_hand_side)
{
  if (matrix.communicator().any(n_owned_entries(solution) != n_owned_entries(right_hand_side)))
    throw InvalidSettings("The solution must own the same rows as the right-hand side.");
  matrix.communicator().refuse_if(
    n_owned_entries(right_hand_side) == std::size_t(matrix.n_rows())
      ? ""
      : "The vectors must own the same rows as the matrix, and have no ghost entries.");
}

template <typename Systems>
Systems &given(const std::unique_ptr<Systems> &systems)
{
  if (!systems)
    throw InvalidSettings("LinearSolver: call set_matrix() first.");
  return *systems;
}
} // namespace

/// The caller's matrix, and a solver each for it and its transpose once they are asked for.
struct LinearSolver::Systems
{
  SolveReport solve(const bool transposed, const SolverParameters &parameters, Vector &solution,
                    const Vector &right_hand_side, const SolutionHints &hints,
                    const SolveObserver &observer)
  {
    double import_seconds = 0.;
    std::unique_ptr<SystemSolver> &solver = transposed ? of_transpose : of_matrix;
    if (!solver)
    {
      const ScopedTimer timer(import_seconds);
      solver = transposed ? make_transposed_solver(parameters) : make_solver(parameters);
      if (transposed && of_matrix)
        solver->borrow_transposed_cycle(*of_matrix);
    }
    last_used = solver.get();
    require_matching_sizes(solver->matrix, solution, right_hand_side);

    SolveReport report =
      solver->solve(owned_entries(solution), owned_entries(right_hand_side), hints, observer);
    const Communicator &ranks = solver->matrix.communicator();
    report.setup_seconds = ranks.max(import_seconds + report.setup_seconds);
    report.solve_seconds = ranks.max(report.solve_seconds);
    return report;
  }

  std::unique_ptr<SystemSolver> make_solver(const SolverParameters &parameters) const
  {
    return std::make_unique<SystemSolver>(
      import_matrix(matrix), [this]() -> const SparseMatrix & { return matrix; }, mesh,
      imported_h1_matrix(), parameters);
  }

  std::unique_ptr<SystemSolver> make_transposed_solver(const SolverParameters &parameters)
  {
    return std::make_unique<SystemSolver>(
      transpose(import_matrix(matrix)),
      [this]() -> const SparseMatrix &
      { return *(trilinos_transpose = to_trilinos(of_transpose->matrix)); },
      [this] { return mesh ? for_transpose(mesh()) : MeshInformation(); }, imported_h1_matrix(),
      parameters);
  }

  std::optional<Matrix> imported_h1_matrix() const
  {
    return h1_matrix != nullptr ? std::optional(import_matrix(*h1_matrix)) : std::nullopt;
  }

  const SparseMatrix &matrix;
  const std::function<MeshInformation()> mesh;
  const SparseMatrix *const h1_matrix;

  std::shared_ptr<const SparseMatrix> trilinos_transpose = {};
  std::unique_ptr<SystemSolver> of_matrix = {};
  std::unique_ptr<SystemSolver> of_transpose = {};
  const SystemSolver *last_used = nullptr;
};

LinearSolver::LinearSolver(const SolverParameters &parameters) : parameters(parameters)
{
  parameters.validate();
}

LinearSolver::LinearSolver(LinearSolver &&) noexcept = default;
LinearSolver &LinearSolver::operator=(LinearSolver &&) noexcept = default;
LinearSolver::~LinearSolver() = default;

void LinearSolver::set_matrix(const SparseMatrix &matrix, std::function<MeshInformation()> mesh,
                              const SparseMatrix *h1_matrix)
{
  systems = std::make_unique<Systems>(Systems{matrix, std::move(mesh), h1_matrix});
}

SolveReport LinearSolver::solve(Vector &solution, const Vector &right_hand_side,
                                const SolutionHints &hints, const SolveObserver &observer)
{
  return given(systems).solve(false, parameters, solution, right_hand_side, hints, observer);
}

SolveReport LinearSolver::solve_transposed(Vector &solution, const Vector &right_hand_side,
                                           const SolutionHints &hints,
                                           const SolveObserver &observer)
{
  return given(systems).solve(true, parameters, solution, right_hand_side, hints, observer);
}

std::vector<unsigned char> LinearSolver::vertex_levels() const
{
  return systems && systems->last_used != nullptr ? systems->last_used->vertex_levels()
                                                  : std::vector<unsigned char>();
}

void LinearSolver::clear()
{
  systems.reset();
}

SolveReport solve_linear_system(const LinearSystem &system, LinearSolver::Vector &solution,
                                const SolverParameters &parameters, const SolveObserver &observer,
                                std::vector<unsigned char> *vertex_levels)
{
  LinearSolver solver(parameters);
  solver.set_matrix(system.matrix, system.mesh, system.h1_matrix);
  SolveReport report = solver.solve(solution, system.right_hand_side, system.hints, observer);
  if (vertex_levels != nullptr)
    *vertex_levels = solver.vertex_levels();
  return report;
}
} // namespace hbmg
