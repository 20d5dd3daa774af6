#include <hbmg/base/thresholds.h>
#include <hbmg/solver/iteration.h>
#include <hbmg/sparse/direct_solver.h>
#include <hbmg/sparse/inspection.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace hbmg
{
namespace
{
using thresholds::fruitless_runs_for_stall;
using thresholds::noise_margin;
constexpr double likely_share = thresholds::likely_share_of_rounding;

StoppingCriterion criterion_in_effect(const SolverParameters &parameters)
{
  const bool names_iteration =
    parameters.method != Method::automatic && parameters.method != Method::direct;
  return parameters.stopping_criterion == StoppingCriterion::automatic && names_iteration
           ? StoppingCriterion::relative_residual
           : parameters.stopping_criterion;
}

/// Infinite if an entry is not finite.
double largest_entry(const Communicator &ranks, const double *values, const int n)
{
  double largest = 0.;
  for (int i = 0; i < n; ++i)
    largest = std::isnan(values[i]) ? HUGE_VAL : std::max(largest, std::abs(values[i]));
  return ranks.max(largest);
}
} // namespace

Iteration::Iteration(const Matrix &matrix, const double *b, const double *start,
                     const Matrix *h1_matrix, SolutionHints hints,
                     const SolverParameters &parameters, const SolveObserver &observer)
  : matrix(matrix), criterion(criterion_in_effect(parameters)), tolerance(parameters.tolerance),
    h1_matrix(criterion == StoppingCriterion::h1_error ? h1_matrix : nullptr), n(matrix.n_rows()),
    b(b), hints(std::move(hints)), x(matrix.n_local_columns(), 0.), residual(n),
    monitor(parameters, observer)
{
  scale_into_range();
  if (b_norm == 0.)
    return;

  unit = b_norm;
  if (criterion == StoppingCriterion::automatic)
    unit = std::max(unit, std::ldexp(this->hints.least_reference, exponent));
  if (criterion == StoppingCriterion::rms_residual)
    unit = std::ldexp(std::sqrt(std::max<double>(1., inspect_rows(matrix).n_coupled)), exponent);
  if (criterion == StoppingCriterion::h1_error)
  {
    if (h1_matrix == nullptr)
      throw InvalidSettings("Solver/Stopping criterion = h1 error needs a mesh, and only a matrix "
                            "was given. Choose relative residual.");
    exact_solution.resize(n);
    DirectSolver(matrix).solve(exact_solution.data(), this->b);
    unit = h1_distance(x);
  }
  start_from(start);
}

/// So that norms can be squared. A power of two changes no digit.
void Iteration::scale_into_range()
{
  constexpr int widest_exponent = 300;
  const double largest = largest_entry(matrix.communicator(), b, n);
  if (!std::isfinite(largest))
    throw UnsuitableMatrix("The right-hand side holds a number that is not finite.");
  if (largest == 0.)
    return;

  const int present = std::ilogb(largest);
  exponent = std::clamp(present, -widest_exponent, widest_exponent) - present;
  if (exponent != 0)
  {
    scaled_b.resize(n);
    std::transform(b, b + n, scaled_b.begin(), [&](double v) { return std::ldexp(v, exponent); });
    b = scaled_b.data();
    for (double &value : hints.further_values)
      value = std::ldexp(value, exponent);
  }
  b_norm = std::sqrt(dot(matrix.communicator(), b, b, n));
}

void Iteration::start_from(const double *start)
{
  // A rank without rows may have no array either, and must take part all the same.
  if (largest_entry(matrix.communicator(), start, start != nullptr ? n : 0) > 0.)
  {
    const double factor = std::ldexp(1., exponent);
    std::transform(start, start + n, x.begin(), [factor](double v) { return factor * v; });
    monitor.correct(update_residual());
    // Otherwise the mere rounding of the start is larger than the solution.
    if (std::numeric_limits<double>::epsilon() * residual_norm < b_norm)
      return;
    std::fill(x.begin(), x.end(), 0.);
  }
  std::copy_n(b, n, residual.begin());
  residual_norm = b_norm;
  monitor.correct(h1_matrix != nullptr ? 1. : b_norm / unit);
}

Iteration::Outcome Iteration::attempt(const Attempt &method)
{
  if (b_norm == 0.)
    return Outcome::converged;
  if (criterion != StoppingCriterion::automatic)
    return reduce_residual(method);

  monitor.correct(residual_norm / unit);
  return reduce_error(method);
}

Iteration::Outcome Iteration::reduce_residual(const Attempt &method)
{
  const bool settles_for_rounding = criterion == StoppingCriterion::automatic;
  monitor.aim_at(tolerance, method.impatient);
  Vector before;
  int n_fruitless = 0;
  while (!monitor.has_reached_goal())
  {
    if (monitor.is_exhausted())
      return Outcome::out_of_iterations;

    const double previous = measure();
    before = x;
    const bool claims_convergence = run_once(method, nullptr, unit);
    const bool is_finite = std::isfinite(measure()) && std::isfinite(residual_norm);
    if (!is_finite || (method.impatient && !claims_convergence && measure() > previous))
    {
      x = before;
      monitor.correct(update_residual());
      if (!is_finite)
        return Outcome::broke_down;
      return is_at_rounding_level() ? Outcome::limited_by_rounding : Outcome::stalled;
    }
    if (monitor.has_reached_goal())
      break;

    n_fruitless = measure() > thresholds::fruitless_residual_share * previous ? n_fruitless + 1 : 0;
    const bool stalled = monitor.has_stalled() && !monitor.is_exhausted();
    const bool is_stuck = (n_fruitless >= fruitless_runs_for_stall || stalled) &&
                          (method.accelerator || method.impatient);
    if ((is_stuck || settles_for_rounding) && is_at_rounding_level())
      return Outcome::limited_by_rounding;
    if (stalled || (method.impatient && n_fruitless >= fruitless_runs_for_stall))
      return Outcome::stalled;
  }
  return Outcome::converged;
}

/// The residual must be small too, since fluxes balance only as well as it vanishes. But large rows
/// or a large offset may hide an error from it; further runs then weigh all rows alike.
Iteration::Outcome Iteration::reduce_error(const Attempt &method)
{
  double least_error = HUGE_VAL;
  for (int n_fruitless = 0;;)
  {
    if (const Outcome outcome = measure() <= tolerance || is_at_rounding_level()
                                  ? Outcome::converged
                                  : reduce_residual(method);
        outcome != Outcome::converged && outcome != Outcome::limited_by_rounding)
      return outcome;

    const Accuracy accuracy(matrix, b, x, hints);
    const double error = accuracy.error(method.approximate_inverse, residual).magnitude;
    if (!std::isfinite(error))
      return Outcome::broke_down;
    const double weighted_residual = accuracy.weighted_norm(residual);
    const double noise = accuracy.weighted_noise_norm();
    const double leeway =
      std::isinf(least_error) && !accuracy.has_contrast() ? thresholds::leeway_of_first_error : 1.;
    const double allowed = tolerance * accuracy.solution().variation;
    if (error <= leeway * allowed && weighted_residual > thresholds::far_above_noise * noise &&
        !accuracy.has_contrast())
      return accept(accuracy, error, {});

    const Extent rounding = accuracy.rounding_error(method.approximate_inverse);
    const double goal = std::max(allowed, likely_share * likely_share * rounding.magnitude);
    n_fruitless = error > thresholds::fruitless_error_share * least_error ? n_fruitless + 1 : 0;
    least_error = std::min(least_error, error);
    if (error <= std::max(goal, leeway * allowed) ||
        (n_fruitless > 0 && weighted_residual <= noise_margin * noise))
      return accept(accuracy, error, rounding);

    const double start = error / std::max(accuracy.solution().variation, rounding.magnitude);
    monitor.correct(start);
    if (monitor.is_exhausted())
      return Outcome::out_of_iterations;
    if (method.impatient && n_fruitless >= fruitless_runs_for_stall)
      return Outcome::stalled;

    monitor.aim_at(
      start * std::max(thresholds::safety_of_aim * goal / error, thresholds::deepest_reduction),
      method.impatient);
    const Vector before = x;
    run_once(method, &accuracy, weighted_residual / start);
    if (!std::isfinite(residual_norm))
    {
      x = before;
      monitor.correct(update_residual());
      return Outcome::broke_down;
    }
    if (monitor.has_stalled() && accuracy.weighted_norm(residual) > noise_margin * noise)
      return Outcome::stalled;
    monitor.correct(residual_norm / unit);
  }
}

/// Measures the residual, weighted if `weighing` is given, in `run_unit`. Returns whether the
/// method believed that it had reached the goal.
bool Iteration::run_once(const Attempt &method, const Accuracy *weighing, const double run_unit)
{
  const auto true_measure = [&]
  {
    const double plain = update_residual();
    return weighing != nullptr ? weighing->weighted_norm(residual) / run_unit : plain;
  };
  if (!method.accelerator)
  {
    Vector correction(n);
    method.precondition(correction.data(), residual.data());
    for (int i = 0; i < n; ++i)
      x[i] += correction[i];
    monitor.add(true_measure());
    return false;
  }

  const auto go_on = [&](const double norm, const std::optional<double> energy)
  { return monitor.add(norm / run_unit, energy); };
  method.accelerator({matrix, method.precondition, go_on, x, residual,
                      weighing != nullptr ? weighing->weighted_norm(residual) : residual_norm,
                      weighing != nullptr ? &weighing->row_weights() : nullptr});
  const bool claims_convergence = monitor.has_reached_goal();
  monitor.correct(true_measure());
  return claims_convergence;
}

Iteration::Outcome Iteration::accept(const Accuracy &accuracy, const double error,
                                     const Extent &rounding)
{
  // A solution that may well be constant has no variation to be judged against.
  const auto [magnitude, variation] = accuracy.solution();
  const double doubt = std::max(error, rounding.magnitude);
  const bool is_constant =
    hints.may_be_constant && variation <= thresholds::variation_of_constant * doubt;
  const double scale = is_constant || variation == 0. ? magnitude : variation;
  const double relative_residual = residual_norm / unit;
  relative_error = error / scale;
  relative_rounding_error =
    likely_share * std::max(rounding.magnitude / magnitude, is_constant || rounding.variation == 0.
                                                              ? 0.
                                                              : rounding.variation / variation);
  monitor.correct(std::max(relative_residual, *relative_error));

  // On a singular system without a solution, the iterate can run off to a huge constant, whose
  // rounding errors then seem to excuse the residual.
  const bool has_run_off =
    is_constant &&
    relative_residual > std::max(tolerance, thresholds::run_off_ratio * doubt / magnitude);
  // A variation that is lost leaves the values right, and gets a warning.
  const bool has_digits =
    likely_share * rounding.magnitude < thresholds::rounding_error_for_refusal * magnitude;
  return has_run_off || !has_digits ? Outcome::swamped_by_rounding : Outcome::converged;
}

double Iteration::update_residual()
{
  matrix.multiply(residual.data(), x.data());
  for (int i = 0; i < n; ++i)
    residual[i] = b[i] - residual[i];
  residual_norm = std::sqrt(dot(matrix.communicator(), residual.data(), residual.data(), n));
  return (h1_matrix != nullptr ? h1_distance(x) : residual_norm) / unit;
}

bool Iteration::is_at_rounding_level() const
{
  return residual_norm < thresholds::largest_excused_residual * b_norm &&
         residual_norm <= noise_margin * Accuracy(matrix, b, x, hints).noise_norm();
}

double Iteration::h1_distance(const Vector &from) const
{
  std::vector<double> error(n);
  for (int i = 0; i < n; ++i)
    error[i] = exact_solution[i] - from[i];
  return std::sqrt(dot(matrix.communicator(), error.data(), h1_matrix->times(error).data(), n));
}

void Iteration::copy_solution(double *solution) const
{
  const double factor = std::ldexp(1., -exponent);
  std::transform(x.begin(), x.begin() + n, solution, [factor](double v) { return factor * v; });
}

void Iteration::summarize(SolveReport &report) const
{
  const std::vector<double> &history = report.history = monitor.history();
  report.iterations = monitor.iterations();
  report.residual =
    b_norm > 0. ? residual_norm / (criterion == StoppingCriterion::automatic ? unit : b_norm) : 0.;
  report.error = relative_error;
  report.rounding_error = relative_rounding_error;
  if (report.iterations > 0)
  {
    report.rate = std::pow(history.back() / history.front(), 1. / report.iterations);
    report.last_step_rate = history.back() / history[history.size() - 2];
  }
}
} // namespace hbmg
