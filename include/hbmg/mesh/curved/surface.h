#pragma once

#include <hbmg/mesh/coordinates.h>

namespace hbmg
{
/// The true shape of some faces of the unrefined mesh. In 2D it is a curve.
class Surface
{
public:
  virtual ~Surface() = default;

  /// Where refinement puts the combination of some points, whose weights add up to one. Points on
  /// the surface give one on it, and points at a distance from it one at about that distance.
  virtual Coordinates between(const Coordinates *points, const double *weights,
                              unsigned int count) const = 0;

  /// The point of the surface that a point of a straight face stands for.
  virtual Coordinates lift(const Coordinates &point) const = 0;

  /// About the nearest point of the surface, for one close to it.
  virtual Coordinates project(const Coordinates &point) const = 0;

  Coordinates halfway(const Coordinates &a, const Coordinates &b) const
  {
    const std::array<Coordinates, 2> ends = {a, b};
    const std::array<double, 2> halves = {0.5, 0.5};
    return between(ends.data(), halves.data(), 2);
  }
};
} // namespace hbmg
