#pragma once

#include <hbmg/base/types.h>

#include <functional>
#include <vector>

namespace hbmg
{
/// The parents of each locally owned vertex, in compressed rows. Vertices are named by their rows
/// of the matrix. A vertex without parents stays on all levels that the genealogy defines.
struct Genealogy
{
  /// The parents of local vertex i are at [starts[i], starts[i + 1]). Empty: nobody has parents.
  std::vector<int> starts;
  std::vector<GlobalIndex> parents;
  /// Per parent: the weight of linear interpolation.
  std::vector<double> weights;
  /// Per parent p of a vertex v, or empty: beta . (x_p - x_v) for the drift beta = -wind/diffusion.
  std::vector<double> drifts;
  /// Per parent, or empty: |beta| |x_p - x_v|.
  std::vector<double> peclet_numbers;
};

/// What the mesh tells the hierarchy beyond the matrix. Every member may be left empty.
struct MeshInformation
{
  Genealogy genealogy;

  /// Per locally owned vertex; for orderings along axes, lines and stencil patterns.
  std::vector<Position> positions;

  /// The problem discretized anew after undoing `coarsenings` global refinements, with vertices
  /// named as on the finest level. Any rank may contribute any entry; duplicates add up.
  std::function<std::vector<MatrixEntry>(unsigned int coarsenings)> rediscretize;

  /// Whether the youngest vertices are the further nodes of elements of higher degree.
  bool has_higher_degree = false;
  /// Whether the cells are stretched to fit the solution, without regard to the matrix.
  bool has_stretched_cells = false;
};
} // namespace hbmg
