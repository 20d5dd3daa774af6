#pragma once

#include <hbmg/discretization/space.h>

#include <optional>
#include <vector>

namespace hbmg
{
template <int dim>
struct PointInCell
{
  typename Space<dim>::Cell cell;
  dealii::Point<dim> reference;
};

/// One rank finds each point of the mesh in an own cell. A point that rounding or the chords of a
/// round boundary have left just outside is taken to the boundary. Collective.
template <int dim>
std::vector<std::optional<PointInCell<dim>>> locate_points(const Space<dim> &space,
                                                           const std::vector<Coordinates> &points);
} // namespace hbmg
