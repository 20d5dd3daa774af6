#include <hbmg/discretization/flow/flow.h>
#include <hbmg/discretization/interpolation.h>
#include <hbmg/discretization/steady_system.h>
#include <hbmg/postprocess/goal/functional.h>
#include <hbmg/postprocess/goal/goal_error.h>
#include <hbmg/postprocess/point_values.h>

namespace hbmg
{
using namespace dealii;

namespace
{
/// The problem one degree higher. SUPG, being consistent, also shows what other schemes smear.
template <int dim>
struct Enriched
{
  explicit Enriched(const DiscreteProblem<dim> &given)
    : space(given.space.mesh, given.space.element.degree + 1),
      discrete(space, given.problem, given.regions, DiscretizationParameters())
  {
  }

  const Space<dim> space;
  const DiscreteProblem<dim> discrete;
  /// The given solution with this space's Dirichlet values, and this problem's own.
  NodalVector start;
  NodalVector solution;
  NodalVector adjoint;
};

/// Returns the goal's value, unless a solve fails. Both solves share one set-up.
template <int dim>
std::optional<double> solve_enriched(const Goal &goal, const SolverParameters &parameters,
                                     Enriched<dim> &enriched)
try
{
  const SteadySystem<dim> system(enriched.discrete, parameters);
  LinearSolver solver(parameters);
  enriched.solution = enriched.start;
  const AdjointData data = adjoint_data(goal, enriched.discrete, system.assembled());
  if (!system.solve(solver, enriched.solution).converged ||
      !system.solve_adjoint(solver, data.load, enriched.adjoint).converged)
    return std::nullopt;
  enriched.adjoint += data.boundary_values;
  enriched.adjoint.update_ghost_values();
  return goal_value(goal, enriched.discrete, system.assembled(), enriched.solution);
}
catch (const UnsuitableMatrix &)
{
  return std::nullopt;
}
catch (const UnsolvedFlow &)
{
  return std::nullopt;
}
catch (const ImbalancedData &)
{
  return std::nullopt;
}

/// The residual f - A u of a cell, tested with z.
double tested_residual(const CellSystem &cell, const Vector<double> &u, const Vector<double> &z)
{
  return z * cell.right_hand_side - cell.matrix.matrix_scalar_product(z, u);
}

/// Both problems have been assembled before, so their coefficients raise no error here.
template <int dim>
void weigh_residuals(const DiscreteProblem<dim> &discrete, const NodalVector &solution,
                     const Enriched<dim> &enriched, GoalError &result)
{
  const Space<dim> &space = discrete.space;
  const FullMatrix<double> raise = space.element.values_at(enriched.space.element.nodes());
  CellAssembler<dim> assembler(discrete), enriched_assembler(enriched.discrete);
  Vector<double> u(raise.n()), z(raise.n());
  Vector<double> start(raise.m()), error(start), adjoint(start), raised_z(start), image(start);
  for (const auto &cell : space.triangulation.active_cell_iterators())
  {
    if (!cell->is_locally_owned())
      continue;
    space.read(cell, solution, u.begin());
    space.read(cell, result.adjoint, z.begin());
    enriched.space.read(cell, enriched.start, start.begin());
    enriched.space.read(cell, enriched.solution, error.begin());
    enriched.space.read(cell, enriched.adjoint, adjoint.begin());
    error -= start;
    raise.vmult(raised_z, z);

    // The two problems differ in stabilization, quadrature, shape and boundary values.
    const CellSystem &local = enriched_assembler(cell);
    double sum = tested_residual(local, start, raised_z) - tested_residual(assembler(cell), u, z);
    double sum_of_sizes = std::abs(sum);
    local.matrix.vmult(image, error);
    for (unsigned int i = 0; i < image.size(); ++i)
    {
      const double term = (adjoint(i) - raised_z(i)) * image(i);
      sum += term;
      sum_of_sizes += std::abs(term);
    }
    result.contributions.push_back(sum);
    result.indicators.push_back(sum_of_sizes);
  }
}

template <int dim>
void weigh_missed_data(const Space<dim> &space, const std::vector<MissedData> &missed,
                       GoalError &result)
{
  std::vector<typename Triangulation<dim>::cell_iterator> cells;
  for (const auto &cell : space.triangulation.active_cell_iterators())
    if (cell->is_locally_owned() && !missed.empty())
      cells.push_back(cell);
  CellValues<dim> values(space);
  Vector<double> z(space.element.n_nodes);
  for (const auto &[cell, load, flux] : missed)
  {
    values.reinit(cells[cell]);
    space.read(cells[cell], result.adjoint, z.begin());
    double steepest = 0.;
    for (const unsigned int q : values.quadrature_point_indices())
      steepest = std::max(steepest, values.gradient(q, z.begin()).norm());
    const double effect = load * z.linfty_norm() + flux * steepest;
    result.indicators[cell] += effect;
    result.of_missed_data += effect;
  }
  result.of_missed_data = Utilities::MPI::sum(result.of_missed_data, space.communicator);
}

/// The error that the flow causes shows where the wind is wrong, but is mended where the head is.
template <int dim>
void weigh_flow(const Flow<dim> &flow, GoalError &result)
{
  const ErrorEstimate found = estimate_error(flow.discrete, flow.head);
  for (std::size_t cell = 0; cell < result.indicators.size() && found.total > 0.; ++cell)
    result.indicators[cell] +=
      std::abs(result.error) * found.squared_indicators[cell] / (found.total * found.total);
}

/// The stopping rule measures errors against the solution's variation.
double relative_noise(const NodalVector &solution, const SolverParameters &parameters)
{
  constexpr double rounding = 1e-13;
  const auto [lower, upper] = range_of(solution);
  if (parameters.method == Method::direct || lower == upper)
    return rounding;
  return rounding + parameters.tolerance * std::min(1., (upper - lower) / std::max(-lower, upper));
}
} // namespace

template <int dim>
std::optional<GoalError> estimate_goal_error(const Goal &goal, const DiscreteProblem<dim> &discrete,
                                             const AssembledSystem &system,
                                             const NodalVector &solution,
                                             const std::vector<MissedData> &missed,
                                             const SolverParameters &solver_parameters)
{
  const Space<dim> &space = discrete.space;
  if (goal.kind == Goal::Kind::probe)
    require_probes_inside(space, solution, {goal.point});
  Enriched<dim> enriched(discrete);
  enriched.start = interpolate(space, solution, enriched.space, enriched.discrete.constraints);
  const std::optional<double> better =
    solve_enriched(goal, solver_parameters.for_auxiliary_solve(), enriched);
  if (!better || !std::isfinite(*better))
    return std::nullopt;

  GoalError result;
  result.value = goal_value(goal, discrete, system, solution);
  result.error = *better - result.value;
  result.adjoint = interpolate(enriched.space, enriched.adjoint, space, space.continuity());
  weigh_residuals(discrete, solution, enriched, result);
  weigh_missed_data(space, missed, result);
  if (discrete.flow)
    weigh_flow(*discrete.flow, result);
  result.noise = relative_noise(solution, solver_parameters) * std::abs(result.value);
  return result;
}

template std::optional<GoalError> estimate_goal_error(const Goal &, const DiscreteProblem<2> &,
                                                      const AssembledSystem &, const NodalVector &,
                                                      const std::vector<MissedData> &,
                                                      const SolverParameters &);
template std::optional<GoalError> estimate_goal_error(const Goal &, const DiscreteProblem<3> &,
                                                      const AssembledSystem &, const NodalVector &,
                                                      const std::vector<MissedData> &,
                                                      const SolverParameters &);
} // namespace hbmg
