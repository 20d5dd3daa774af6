#include <hbmg/drivers/step_control.h>
#include <hbmg/postprocess/point_values.h>

namespace hbmg
{
namespace
{
/// Shares of the interval: the first steps, which have no estimate of their error; the step across
/// a jump; and the shortest step of all.
constexpr double first_step = 1e-6;
constexpr double crossing_step = 1e-9;
constexpr double shortest_step = 1e-13;

/// The least number of equal steps, none longer than `step`.
double count_steps(const double length, const double step)
{
  return std::max(1., std::ceil(length / step * (1. - 1e-9)));
}

/// A given Step is shortened so that the frames are equally spaced, unless that would take much off
/// it. Then they go to the nearest steps.
unsigned int count_given_steps(const TimeParameters &span)
{
  if (span.step == 0.)
    return 0;
  const double least = count_steps(span.end - span.start, span.step);
  const double even = span.outputs * count_steps(least, span.outputs);
  return static_cast<unsigned int>(even <= 1.1 * least ? even : least);
}
} // namespace

StepControl::StepControl(const Problem &problem, NodalVector weights, const NodalVector &start)
  : n_frames(problem.time.step == 0.
               ? problem.time.outputs
               : std::min(problem.time.outputs, count_given_steps(problem.time))),
    problem(problem), span(problem.time), length(span.end - span.start),
    resolution(
      std::max(shortest_step * length, 4e-16 * std::max(std::abs(span.start), std::abs(span.end)))),
    weights(std::move(weights)), n_steps(count_given_steps(span)), now(span.start),
    smooth_since(now), wanted(is_adaptive() ? first_step * length : length / n_steps),
    seen(range_of(start))
{
  if (is_adaptive())
    past.push_front({now, start});
}

double StepControl::frame_time(const unsigned int number) const
{
  const double share = double(number) / n_frames;
  return number == n_frames
           ? span.end
           : span.start + length * (is_adaptive() ? share : std::round(share * n_steps) / n_steps);
}

bool StepControl::is_smooth_between(const double first, const double last) const
{
  return problem.roughness_between(first, last) == Roughness::none;
}

/// Data counts as rough some steps before a pole.
bool StepControl::is_at_pole() const
{
  return crosses_jump && last_speed * step > 1e-3 * variation() &&
         problem.roughness_between(now, end + 10. * step) == Roughness::pole;
}

/// By bisection: how far towards `target` the data stays smooth.
double StepControl::smooth_reach(const double target) const
{
  double good = now, bad = target;
  if (is_smooth_between(now, target))
    return target;
  while (bad - good > 0.5 * crossing_step * length && good < (good + bad) / 2. &&
         (good + bad) / 2. < bad)
    (is_smooth_between(now, (good + bad) / 2.) ? good : bad) = (good + bad) / 2.;
  return good;
}

std::pair<double, double> StepControl::propose()
{
  double target = frame_time(frame);
  crosses_jump = false;
  if (is_adaptive())
  {
    if (const auto kink = std::upper_bound(problem.data.times.begin(), problem.data.times.end(),
                                           now + crossing_step * length);
        kink != problem.data.times.end() && *kink < target - crossing_step * length)
      target = *kink;
    // Steps without an estimate must be a small part of the time until the next jump.
    if (past.size() == 1)
      wanted = std::min(
        wanted, std::max(10. * resolution,
                         1e-3 * (smooth_reach(std::min(span.end, now + 1e3 * wanted)) - now)));
    const double stride = std::min(target, now + wanted), reach = smooth_reach(stride);
    const double crossing = std::max(crossing_step * length, 4. * resolution);
    crosses_jump = reach < stride && reach < now + crossing;
    // Short of a jump, the step goes right up to it; among ripples, the steps become shorter.
    if (crosses_jump)
      target = target - now < 4. * crossing ? target : now + 2. * crossing;
    else if (reach < stride && !is_smooth_between(reach, reach + crossing))
      target = reach;
    else if (reach < stride)
      wanted = 0.7 * (reach - now);
  }
  const double count =
    crosses_jump
      ? 1.
      : count_steps(target - now, is_adaptive() ? wanted : wanted * (1. + 0.5 / n_steps));
  if (const double equal = (target - now) / count;
      std::abs(equal - step) > 1e-11 * step + resolution / count)
    step = equal;
  end = count == 1. ? target : now + step;
  return {end, step};
}

/// The local error is 0.0404 step^3 times the third derivative, which is six divided differences.
double StepControl::error_of(const NodalVector &u, const double scale) const
{
  const std::array<double, 4> times = {end, past[0].time, past[1].time, past[2].time};
  std::array<double, 4> factors = {};
  for (unsigned int a = 1; a < 4; ++a)
  {
    factors[a] = 0.2426;
    for (unsigned int b = 0; b < 4; ++b)
      factors[a] *= a == b ? 1. : step / (times[a] - times[b]);
  }
  double sum = 0.;
  for (unsigned int i = 0; i < u.locally_owned_size(); ++i)
  {
    double error = 0.;
    for (unsigned int a = 1; a < 4; ++a)
      error += factors[a] * (past[a - 1].u.local_element(i) - u.local_element(i));
    sum += weights.local_element(i) * error * error;
  }
  sum = dealii::Utilities::MPI::sum(sum, u.get_mpi_communicator());
  return sum == 0. ? 0. : std::sqrt(sum) / (span.tolerance * scale);
}

double StepControl::largest_change(const NodalVector &u) const
{
  double change = 0.;
  for (unsigned int i = 0; i < u.locally_owned_size(); ++i)
    if (weights.local_element(i) > 0.)
      change = std::max(change, std::abs(u.local_element(i) - past[0].u.local_element(i)));
  return dealii::Utilities::MPI::max(change, u.get_mpi_communicator());
}

/// The largest change of a value, if the capacity has a jump or a peak that is narrower than that
/// among the values of the step; or else zero. A step over a latent heat shows no other sign of it.
double StepControl::rough_change(const NodalVector &u, DataBounds range) const
{
  constexpr double most_pieces = 1e4;
  if (!problem.of_matrices.on_u)
    return 0.;
  const double change = largest_change(u);
  range.add(range_of(past[0].u));
  const double width = range.upper - range.lower;
  const auto n_pieces =
    static_cast<unsigned int>(change > 0. ? std::min(most_pieces, count_steps(width, change)) : 0.);
  for (unsigned int piece = 0; piece < n_pieces; ++piece)
    if (!problem.is_capacity_smooth_between(range.lower + width * piece / n_pieces,
                                            range.lower + width * (piece + 1) / n_pieces))
      return change;
  return 0.;
}

/// Whether the step has changed u by more than `least`, and yet u now moves the other way. That is
/// the mark of a step far longer than the process: it would do for a decay, but turns growth into
/// one.
bool StepControl::has_overshot(const NodalVector &u, const NodalVector &rate,
                               const double least) const
{
  std::vector<double> sums(2);
  for (unsigned int i = 0; i < u.locally_owned_size(); ++i)
  {
    const double change = u.local_element(i) - past[0].u.local_element(i);
    sums[0] += weights.local_element(i) * change * change;
    sums[1] += weights.local_element(i) * change * rate.local_element(i);
  }
  dealii::Utilities::MPI::sum(sums, u.get_mpi_communicator(), sums);
  return std::sqrt(sums[0]) > least && sums[1] < 0.;
}

bool StepControl::accept(const NodalVector &u, const NodalVector &rate)
{
  const DataBounds present = range_of(u);
  DataBounds range = seen;
  range.add(present);
  const double spread = range.upper - range.lower;
  const double noise = 1e-9 * std::max(range.upper, -range.lower);
  // A node that an edge in the data passes may jump, however short the step.
  const double least_step = std::max(
    10. * resolution, 2. * crossing_step * std::min(length, (now - smooth_since) / first_step));
  const bool is_checked = is_adaptive() && !crosses_jump;
  if (is_checked && past.size() < 3 && step > least_step &&
      has_overshot(u, rate, span.tolerance * spread + noise))
  {
    wanted = std::max(1e-2 * step, least_step / 2.);
    return false;
  }
  if (is_checked && past.size() == 3)
  {
    // A solution that grows from nothing is held against the size that it is heading for.
    const double ahead = std::min(30. * spread, 0.05 * length * (spread - variation()) / step);
    const double scale = spread + ahead + noise;
    const double rough = rough_change(u, present);
    const double error = std::max(
      error_of(u, scale), rough > 0. ? std::pow(rough / (10. * span.tolerance * scale), 3) : 0.);
    const double factor = std::clamp(0.9 * std::cbrt(1. / error), 0.2, 5.);
    if (!(error <= 1.) && step > least_step)
    {
      wanted = step * (std::isfinite(error) ? factor : 0.2);
      return false;
    }
    if (factor >= 1.5)
      wanted = std::max(wanted, factor * step);
  }
  last_speed = is_checked && step < first_step * length ? largest_change(u) / step : 0.;
  seen = range;
  now = end;
  reached = now == frame_time(frame) ? std::optional(frame++) : std::nullopt;
  if (crosses_jump)
  {
    past.clear();
    smooth_since = now;
    wanted = std::min(wanted, first_step * length);
  }
  if (past.size() == 3)
  {
    std::rotate(past.begin(), past.end() - 1, past.end());
    past.front().time = now;
    past.front().u.copy_locally_owned_data_from(u);
  }
  else if (is_adaptive())
    past.push_front({now, u});
  return true;
}

bool StepControl::shorten()
{
  constexpr unsigned int most_failures = 200;
  if (now > failing_since + 10. * first_step * length)
  {
    failing_since = now;
    n_failures = 0;
  }
  wanted = step / 4.;
  ++n_failures;
  return is_adaptive() && n_failures < most_failures && !crosses_jump &&
         wanted > shortest_step * length && now + wanted > now;
}
} // namespace hbmg
