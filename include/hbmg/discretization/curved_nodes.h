#pragma once

#include <hbmg/discretization/space.h>

namespace hbmg
{
/// Where a curved mesh puts the nodes of a space of higher degree. Cells meet without gaps, at
/// hanging nodes too.
template <int dim>
class CurvedNodes
{
public:
  using Cell = typename Space<dim>::Cell;

  /// Refers to a space that has its unknowns and hanging nodes, and no curved cell yet. Collective.
  explicit CurvedNodes(const Space<dim> &space);

  /// Straightens the cells that are folded, and returns the centres of the own ones. Collective.
  std::vector<Coordinates> unfold();

  /// Fills in what Space::bulges_of() gives, and returns whether the cell is curved.
  bool find_bulges(const Cell &cell, std::vector<dealii::Tensor<1, dim>> &bulges) const;

private:
  /// Puts the nodes on the true shape, but for those where `is_straight` is positive.
  void place(const NodalVector &is_straight);
  /// What quadratic interpolation misses of the surface at a node, if that lies on one.
  dealii::Tensor<1, dim> beyond_quadratic(const Cell &cell, unsigned int node) const;
  bool is_folded(const Cell &cell, const std::vector<dealii::Tensor<1, dim>> &bulges) const;

  const Space<dim> &space;
  const Element<dim> quadratic;
  /// Its shape functions at the nodes of the space.
  const dealii::FullMatrix<double> from_quadratic;
  /// Of the shape functions, at the points where the Jacobian must be positive.
  std::vector<std::vector<dealii::Tensor<1, dim>>> gradients;
  /// A vector for each coordinate, with ghosts.
  std::array<NodalVector, dim> positions;
};
} // namespace hbmg
