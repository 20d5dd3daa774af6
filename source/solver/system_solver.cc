#include <hbmg/analysis/iteration_analysis.h>
#include <hbmg/base/scoped_timer.h>
#include <hbmg/base/thresholds.h>
#include <hbmg/multigrid/defaults.h>
#include <hbmg/solver/advice.h>
#include <hbmg/solver/system_solver.h>
#include <hbmg/sparse/inspection.h>

#include <deal.II/base/exceptions.h>

namespace hbmg
{
namespace
{
/// Only the default strengthens itself: whoever chose a method wants to see how that one does.
bool may_strengthen(const SolverParameters &parameters)
{
  return parameters.method == Method::automatic &&
         parameters.preconditioner == Preconditioner::hbmg &&
         parameters.multigrid.smoother == SmootherType::automatic &&
         parameters.multigrid.smoothed_vertices != SmoothedVertices::new_only &&
         !parameters.asymptotic_rate && !parameters.iteration_norm;
}

MultigridParameters strengthened(MultigridParameters settings, const unsigned int strength)
{
  for (unsigned int step = 0; step < strength; ++step)
  {
    settings.precision = Precision::double_precision;
    settings.drop_tolerance /= thresholds::drop_tolerance_divisor;
  }
  return settings;
}
} // namespace

/// What lasts for one solve.
struct SystemSolver::Progress
{
  void note(const std::string &text)
  {
    report.notes.push_back(text);
    if (observer.note)
      observer.note(text);
  }

  std::string describe_failure(const Outcome outcome) const
  {
    return report.method + (outcome == Outcome::stalled ? " stalled" : " broke down") + " at " +
           briefly(iteration.measure()) + ".";
  }

  SolveReport &report;
  Iteration &iteration;
  const SolveObserver &observer;
  std::optional<MeshInformation> mesh;
};

SystemSolver::SystemSolver(Matrix matrix, std::function<const SparseMatrix &()> original,
                           std::function<MeshInformation()> mesh, std::optional<Matrix> h1_matrix,
                           SolverParameters parameters)
  : matrix(std::move(matrix)), original(std::move(original)), describe_mesh(std::move(mesh)),
    h1_matrix(std::move(h1_matrix)), parameters(std::move(parameters))
{
}

SolveReport SystemSolver::solve(double *solution, const double *right_hand_side,
                                const SolutionHints &hints, const SolveObserver &observer)
{
  SolveReport report;
  std::optional<ScopedTimer> starting(report.solve_seconds);
  Iteration iteration(matrix, right_hand_side,
                      parameters.method == Method::direct ? nullptr : solution,
                      h1_matrix ? &*h1_matrix : nullptr, hints, parameters, observer);
  starting.reset();

  Progress progress{report, iteration, observer, {}};
  const bool is_default = may_strengthen(parameters);
  if (!is_default && !method)
    prepare_as_named(progress);
  const Outcome outcome = is_default ? solve_with_rising_strength(progress) : run(progress);

  iteration.summarize(report);
  report.converged = outcome == Outcome::converged;
  report.advice = advice_on(outcome, iteration.measure(), parameters, is_default);
  if (report.converged && report.rounding_error)
    if (const auto warning = warning_of_rounding(*report.rounding_error))
      report.warnings.push_back(*warning);
  iteration.copy_solution(solution);
  return report;
}

void SystemSolver::borrow_transposed_cycle(const SystemSolver &other)
{
  // The analysis is of the cycle as it was set up.
  if (!other.method || !other.method->multigrid || parameters.asymptotic_rate ||
      parameters.iteration_norm)
    return;
  strength = other.strength;
  method = prepare_transposed_hbmg(matrix, other.method->multigrid,
                                   strength > 0 ? Method::gmres : parameters.method,
                                   /*impatient=*/may_strengthen(parameters));
}

std::vector<unsigned char> SystemSolver::vertex_levels() const
{
  return method && method->multigrid ? method->multigrid->vertex_levels()
                                     : std::vector<unsigned char>();
}

SystemSolver::Outcome SystemSolver::solve_with_rising_strength(Progress &progress)
{
  if (method && !method->multigrid)
    return run(progress);

  const auto needs_more = [](const Outcome outcome)
  { return outcome == Outcome::stalled || outcome == Outcome::broke_down; };
  Outcome outcome = Outcome::broke_down;
  std::optional<std::string> refusal;
  try
  {
    if (!method)
      prepare_multigrid(progress);
    for (outcome = run(progress); needs_more(outcome) && may_raise_strength();
         outcome = run(progress))
    {
      ++strength;
      progress.note(progress.describe_failure(outcome) +
                    " Going on in double precision with the drop tolerance " +
                    briefly(strengthened(parameters.multigrid, strength).drop_tolerance) + ".");
      prepare_multigrid(progress);
    }
  }
  catch (const UnsuitableMatrix &error)
  {
    // Throws again for a matrix that no method can take.
    inspect_rows(matrix);
    refusal = error.what();
  }
  if (!needs_more(outcome))
    return outcome;

  progress.note((refusal ? *refusal : progress.describe_failure(outcome)) +
                " Going on with a direct solve.");
  try
  {
    prepare_factorization(progress);
  }
  catch (const UnsuitableMatrix &error)
  {
    if (progress.report.method.empty())
      throw;
    progress.note(error.what());
    return outcome;
  }
  return run(progress);
}

/// In 2D a direct solve soon costs less than still denser incomplete factors, in memory too.
bool SystemSolver::may_raise_strength() const
{
  if (!method)
    return false;
  const LevelStatistics &finest = method->multigrid->statistics().levels.front();
  const bool is_planar = finest.matrix_entries < thresholds::planar_row_length * finest.unknowns;
  return strength < thresholds::strengthening_stages &&
         !(is_planar &&
           finest.smoother_entries > thresholds::densest_planar_factors * finest.unknowns);
}

void SystemSolver::prepare_as_named(Progress &progress)
{
  if (parameters.method == Method::direct)
    return prepare_factorization(progress);
  if (parameters.preconditioner == Preconditioner::hbmg)
    return prepare_multigrid(progress);
  const ScopedTimer timer(progress.report.setup_seconds);
  method = prepare_comparison(matrix, original(), parameters);
}

void SystemSolver::prepare_multigrid(Progress &progress)
{
  {
    const ScopedTimer timer(progress.report.setup_seconds);
    method.reset();
    const bool only_smooths = strength == 0 && may_strengthen(parameters) &&
                              needs_no_coarse_levels(parameters.multigrid, matrix);
    if (!progress.mesh && !only_smooths && describe_mesh)
      progress.mesh = describe_mesh();
    const MeshInformation no_mesh;
    method = prepare_hbmg(matrix, progress.mesh ? *progress.mesh : no_mesh,
                          strengthened(parameters.multigrid, strength),
                          only_smooths ? Multigrid::Use::smoother : Multigrid::Use::solver,
                          strength > 0 ? Method::gmres : parameters.method,
                          /*impatient=*/may_strengthen(parameters));
  }
  if (progress.observer.hierarchy_built)
    progress.observer.hierarchy_built(method->multigrid->statistics());
}

void SystemSolver::prepare_factorization(Progress &progress)
{
  const ScopedTimer timer(progress.report.setup_seconds);
  method.reset();
  method = prepare_direct(matrix);
}

SystemSolver::Outcome SystemSolver::run(Progress &progress) const
{
  Assert(method &&
           (method->multigrid || !(parameters.asymptotic_rate || parameters.iteration_norm)),
         dealii::ExcMessage("A method is set up, and only HBMG is analyzed."));
  const PreparedMethod &prepared = method.value();
  SolveReport &report = progress.report;
  report.method = prepared.name;
  report.hierarchy.reset();
  if (prepared.multigrid)
    report.hierarchy = prepared.multigrid->statistics();
  if (parameters.asymptotic_rate)
    report.asymptotic_rate = asymptotic_rate(matrix, *prepared.multigrid);
  if (parameters.iteration_norm)
    report.iteration_norm = iteration_norm(matrix, *prepared.multigrid);

  const ScopedTimer timer(report.solve_seconds);
  return progress.iteration.attempt(prepared.attempt);
}
} // namespace hbmg
