#pragma once

#include <hbmg/mesh/adaptive/simplex_mesh.h>
#include <hbmg/mesh/remeshing/optimal_metric.h>
#include <hbmg/mesh/remeshing/remesher.h>

namespace hbmg
{
/// Simplices that rank 0 fits to a metric, and then deals out as an unrefined mesh.
template <int dim>
class RemeshedMesh final : public SimplexMesh<dim>
{
public:
  /// Passes on an EntryError from `subsections`.
  RemeshedMesh(const MeshBlueprint &blueprint, unsigned int refinements,
               const remeshing::Subsections &subsections, MPI_Comm communicator);

  const Surface *surface_of(const typename SimplexMesh<dim>::Cell &cell,
                            unsigned int corners) const override;
  bool follows_metric() const override { return true; }

  /// Moves on to a mesh with `growth` times the vertices, or says why there is none. The demands
  /// are those of the own cells, which adapt() must not have refined. There must be room for
  /// elements of the highest degree.
  std::optional<std::string> remesh(const std::vector<remeshing::CellDemand<dim>> &demands,
                                    double growth, unsigned int degree, unsigned int highest_degree,
                                    const AdaptivityParameters &parameters);

private:
  void deal_out();
  std::shared_ptr<const CurvedParts> share_curves(std::size_t n_vertices);

  /// The remesher refers to its surfaces.
  const std::shared_ptr<const CurvedParts> true_shape;
  /// Of the edges that lie on one of those from end to end.
  std::map<CurvedParts::Key, const Surface *> edge_surfaces;
  /// These two on rank 0: the rank of each cell, and the whole mesh.
  std::vector<unsigned int> owners;
  std::unique_ptr<remeshing::Remesher<dim>> remesher;
  /// What the last metric was scaled to; zero before the first.
  double n_vertices_wanted = 0.;
};
} // namespace hbmg
