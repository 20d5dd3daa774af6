#pragma once

#include <hbmg/mesh/remeshing/optimal_metric.h>

// Steps that shorten the edges which a metric at the vertices asks for, so that a good mesh can
// have them.
namespace hbmg::remeshing
{
/// Along curves: so that they converge with the solution, and do not bulge through thin cells.
template <int dim>
void limit_bulges(const WholeMesh &mesh, const Budget &budget, std::vector<Metric<dim>> &metric);

/// So that sizes about double, at most, from one cell to the next: Alauzet, "Size gradation control
/// of anisotropic meshes".
template <int dim>
void grade(const WholeMesh &mesh, std::vector<Metric<dim>> &metric);
} // namespace hbmg::remeshing
