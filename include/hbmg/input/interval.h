#pragma once

namespace hbmg
{
/// Bounds on the values that a function takes on a box, up to rounding. They may be too wide, and
/// infinite.
struct Interval
{
  double lower = 0.;
  double upper = 0.;
  /// Whether the function is close to a polynomial of low degree there: no jump, kink, peak or
  /// ripple could hide between a few samples.
  bool is_smooth = true;

  double width() const { return upper - lower; }
  bool is_point() const { return lower == upper; }
  bool contains(const double value) const { return lower <= value && value <= upper; }
};

/// What a function may do between a few samples, from the harmless to the worst.
enum class Roughness
{
  none,
  jump_or_pulse,
  pole
};

/// Interval arithmetic, after Moore, "Interval Analysis". Each function bounds its namesake on the
/// part of the arguments where that is defined.
namespace intervals
{
Interval add(const Interval &a, const Interval &b);
Interval subtract(const Interval &a, const Interval &b);
Interval multiply(const Interval &a, const Interval &b);
Interval divide(const Interval &a, const Interval &b);
Interval negate(const Interval &a);
Interval power(const Interval &base, const Interval &exponent);
Interval absolute(const Interval &a);
Interval minimum(const Interval &a, const Interval &b);
Interval maximum(const Interval &a, const Interval &b);
Interval modulo(const Interval &a, const Interval &b);
Interval hypotenuse(const Interval &a, const Interval &b);
Interval sine(const Interval &a);
Interval cosine(const Interval &a);
Interval angle(const Interval &y, const Interval &x);

/// Conditions, whose values are 0 and 1. Any number but 0 counts as true.
Interval less(const Interval &a, const Interval &b);
Interval equal(const Interval &a, const Interval &b);
Interval opposite(const Interval &condition);
Interval both(const Interval &a, const Interval &b);
Interval either(const Interval &a, const Interval &b);
Interval choose(const Interval &condition, const Interval &yes, const Interval &no);

/// For a rising or falling function `f`, by where it bends.
using Monotone = double (*)(double);
/// Everywhere, over a distance of about 1, like exp; it is flat outside [flat_below, flat_above].
Interval bending_evenly(Monotone f, const Interval &a, double flat_below, double flat_above);
/// Near 0, and ever less away from it, like atan.
Interval bending_near_zero(Monotone f, const Interval &a);
/// Ever more towards the ends of its domain [begin, end], like log.
Interval bending_at_ends(Monotone f, const Interval &a, double begin, double end);
/// In steps, like floor.
Interval stepping(Monotone f, const Interval &a);
} // namespace intervals
} // namespace hbmg
