#pragma once

#include <hbmg/mesh/remeshing/metric.h>
#include <hbmg/mesh/remeshing/whole_mesh.h>

namespace hbmg::remeshing
{
/// What a solution says of one cell.
template <int dim>
struct CellDemand
{
  /// Of the solution and the adjoint, each divided by its range.
  Metric<dim> hessian;
  Metric<dim> adjoint_hessian;
  /// The size of its share in the goal's error; zero without a goal.
  double goal_error = 0.;
  /// It misses data, of which the solution knows nothing.
  bool must_shrink = false;
};

struct Budget
{
  double n_vertices;
  unsigned int degree;
  /// Zero for no limit but that of the coordinates' precision.
  double least_size;
};

template <int dim>
struct MetricField
{
  std::vector<Metric<dim>> at_vertices;
  /// How many vertices it asks for, before curves and gradation add theirs. Fewer than the budget
  /// if the least size stands in the way.
  double n_vertices;
};

/// The metric with the least error for a number of vertices; docs/anisotropic.md has the steps.
template <int dim>
MetricField<dim> optimal_metric(const WholeMesh &mesh, const std::vector<CellDemand<dim>> &demands,
                                const Budget &budget);
} // namespace hbmg::remeshing
