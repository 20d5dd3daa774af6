#pragma once

#include <hbmg/discretization/space.h>
#include <hbmg/model/data_bounds.h>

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

/// NaN at a point that no rank finds. The vector's ghost values must be up to date. Collective.
template <int dim>
std::vector<double> point_values(const Space<dim> &space, const NodalVector &solution,
                                 const std::vector<Coordinates> &points);

/// Throws an EntryError for Output/Probes if one of them lies outside the mesh. Collective.
template <int dim>
void require_probes_inside(const Space<dim> &space, const NodalVector &solution,
                           const std::vector<Coordinates> &probes);

/// The least and the greatest value on any rank. Collective.
DataBounds range_of(const NodalVector &solution);
} // namespace hbmg
