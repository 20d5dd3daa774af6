#include <hbmg/input/interval.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>

namespace hbmg::intervals
{
namespace
{
constexpr Interval anything = {-HUGE_VAL, HUGE_VAL, false};
constexpr Interval undecided = {0., 1., false};
constexpr Interval no = {0., 0.}, yes = {1., 1.};

Interval hull(const std::initializer_list<double> values, const bool is_smooth)
{
  if (std::any_of(values.begin(), values.end(), [](const double v) { return std::isnan(v); }))
    return anything;
  const auto [lower, upper] = std::minmax(values);
  return {lower, upper, is_smooth};
}

Interval image(const Monotone f, const Interval &a, const bool is_gentle)
{
  return hull({f(a.lower), f(a.upper)}, a.is_smooth && is_gentle);
}

bool is_zero(const Interval &a)
{
  return a.lower == 0. && a.upper == 0.;
}

/// Whether the interval is no wider than its distance from `pole`.
bool keeps_clear_of(const Interval &a, const double pole)
{
  return a.width() <= std::max(a.lower - pole, pole - a.upper);
}

/// Whether its ends are within a factor of four, which leaves no room for a narrow peak.
bool varies_mildly(const Interval &a)
{
  return a.width() <= 3. * std::max(a.lower, -a.upper);
}

/// An infinite bound stands for a finite value.
double product(const double a, const double b)
{
  return a == 0. || b == 0. ? 0. : a * b;
}

Interval whole_power(const Interval &base, const double n)
{
  constexpr double highest_low_degree = 8.;
  if (n < 0.)
    return divide(yes, whole_power(base, -n));
  if (n == 2.)
  {
    const Interval size = absolute(base);
    return {size.lower * size.lower, size.upper * size.upper, base.is_smooth};
  }
  const Interval a = std::fmod(n, 2.) == 0. ? absolute(base) : base;
  Interval result = hull({std::pow(a.lower, n), std::pow(a.upper, n)}, base.is_smooth);
  result.is_smooth = result.is_smooth && (n <= highest_low_degree || keeps_clear_of(result, 0.));
  return result;
}

/// Of a function like sin that has its maxima at `peak` + 2 pi k.
Interval wave(double (*f)(double), const Interval &a, const double peak)
{
  if (!(a.width() < 2. * M_PI))
    return {-1., 1., false};
  const auto reaches = [&](const double phase)
  { return std::floor((a.upper - phase) / (2. * M_PI)) * 2. * M_PI + phase >= a.lower; };
  Interval result = image(f, a, a.width() <= M_PI / 2.);
  result.upper = reaches(peak) ? 1. : result.upper;
  result.lower = reaches(peak + M_PI) ? -1. : result.lower;
  return result;
}
} // namespace

Interval add(const Interval &a, const Interval &b)
{
  // The tail of a layer or a peak can hide nothing beside a term that varies far more.
  const auto outweighs = [](const Interval &large, const Interval &small) {
    return large.is_smooth && std::isfinite(large.width()) && small.width() < 1e-3 * large.width();
  };
  return hull({a.lower + b.lower, a.upper + b.upper},
              (a.is_smooth && b.is_smooth) || outweighs(a, b) || outweighs(b, a));
}

Interval subtract(const Interval &a, const Interval &b)
{
  return add(a, negate(b));
}

Interval multiply(const Interval &a, const Interval &b)
{
  return hull({product(a.lower, b.lower), product(a.lower, b.upper), product(a.upper, b.lower),
               product(a.upper, b.upper)},
              (a.is_smooth && b.is_smooth) || is_zero(a) || is_zero(b));
}

Interval divide(const Interval &a, const Interval &b)
{
  if (is_zero(a))
    return no;
  if (b.lower == 0.)
    return multiply(a, {1. / b.upper, HUGE_VAL, false});
  if (b.contains(0.))
    return anything;
  return hull({a.lower / b.lower, a.lower / b.upper, a.upper / b.lower, a.upper / b.upper},
              a.is_smooth && b.is_smooth && varies_mildly(b));
}

Interval negate(const Interval &a)
{
  return {-a.upper, -a.lower, a.is_smooth};
}

Interval power(const Interval &base, const Interval &exponent)
{
  if (exponent.is_point() && exponent.lower == std::floor(exponent.lower))
    return whole_power(base, exponent.lower);
  // A negative base has values at whole exponents only.
  if (base.upper < 0. || (base.lower < 0. && !exponent.is_point()))
    return anything;

  const double least = base.lower > 0. ? base.lower : 0.;
  Interval result =
    hull({std::pow(least, exponent.lower), std::pow(least, exponent.upper),
          std::pow(base.upper, exponent.lower), std::pow(base.upper, exponent.upper)},
         base.is_smooth && exponent.is_smooth && keeps_clear_of(base, 0.));
  result.is_smooth = result.is_smooth && varies_mildly(result);
  return result;
}

Interval absolute(const Interval &a)
{
  if (a.lower >= 0.)
    return a;
  return a.upper <= 0. ? negate(a) : Interval{0., std::max(-a.lower, a.upper), false};
}

Interval minimum(const Interval &a, const Interval &b)
{
  if (a.upper <= b.lower)
    return a;
  if (b.upper <= a.lower)
    return b;
  return {std::min(a.lower, b.lower), std::min(a.upper, b.upper), false};
}

Interval maximum(const Interval &a, const Interval &b)
{
  return negate(minimum(negate(a), negate(b)));
}

Interval modulo(const Interval &a, const Interval &b)
{
  const Interval periods = stepping([](const double v) { return std::floor(v); }, divide(a, b));
  return periods.is_point() ? subtract(a, multiply(b, periods))
                            : hull({0., b.lower, b.upper}, false);
}

Interval hypotenuse(const Interval &a, const Interval &b)
{
  const Interval p = absolute(a), q = absolute(b);
  Interval result = {std::hypot(p.lower, q.lower), std::hypot(p.upper, q.upper)};
  result.is_smooth = a.is_smooth && b.is_smooth && keeps_clear_of(result, 0.);
  return result;
}

Interval sine(const Interval &a)
{
  return wave([](const double v) { return std::sin(v); }, a, M_PI / 2.);
}

Interval cosine(const Interval &a)
{
  return wave([](const double v) { return std::cos(v); }, a, 0.);
}

Interval angle(const Interval &y, const Interval &x)
{
  if (y.contains(0.) && x.lower <= 0.)
    return {-M_PI, M_PI, false};
  Interval result = hull({std::atan2(y.lower, x.lower), std::atan2(y.lower, x.upper),
                          std::atan2(y.upper, x.lower), std::atan2(y.upper, x.upper)},
                         x.is_smooth && y.is_smooth);
  result.is_smooth = result.is_smooth && result.width() <= 1.;
  return result;
}

Interval less(const Interval &a, const Interval &b)
{
  return a.upper < b.lower ? yes : a.lower >= b.upper ? no : undecided;
}

Interval equal(const Interval &a, const Interval &b)
{
  if (a.upper < b.lower || b.upper < a.lower)
    return no;
  return a.is_point() && b.is_point() ? yes : undecided;
}

Interval opposite(const Interval &condition)
{
  return choose(condition, no, yes);
}

Interval both(const Interval &a, const Interval &b)
{
  return choose(a, choose(b, yes, no), no);
}

Interval either(const Interval &a, const Interval &b)
{
  return choose(a, yes, choose(b, yes, no));
}

Interval choose(const Interval &condition, const Interval &if_true, const Interval &if_false)
{
  if (!condition.contains(0.))
    return if_true;
  if (condition.is_point())
    return if_false;
  Interval result = hull({if_true.lower, if_true.upper, if_false.lower, if_false.upper}, false);
  result.is_smooth = result.is_point();
  return result;
}

Interval bending_evenly(const Monotone f, const Interval &a, const double flat_below,
                        const double flat_above)
{
  Interval result = image(f, a, a.width() <= 1.);
  result.is_smooth = result.is_smooth || a.upper < flat_below || a.lower > flat_above;
  return result;
}

Interval bending_near_zero(const Monotone f, const Interval &a)
{
  return image(f, a, a.width() <= 1. || keeps_clear_of(a, 0.));
}

Interval bending_at_ends(const Monotone f, const Interval &a, const double begin, const double end)
{
  return image(f, {std::max(a.lower, begin), std::min(a.upper, end), a.is_smooth},
               keeps_clear_of(a, begin) && keeps_clear_of(a, end));
}

Interval stepping(const Monotone f, const Interval &a)
{
  Interval result = image(f, a, false);
  result.is_smooth = result.is_point();
  return result;
}
} // namespace hbmg::intervals
