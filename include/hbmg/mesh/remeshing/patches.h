#pragma once

#include <hbmg/mesh/point_search.h>
#include <hbmg/mesh/remeshing/first_mesh.h>

namespace hbmg::remeshing
{
/// The kept faces of tetrahedra, as patches that are each plane or smooth.
class Patches
{
public:
  /// Makes the labels of the mesh the numbers of the patches. Refers to the surfaces.
  explicit Patches(FirstMesh &first);

  /// Where the labels of a mesh change, or its kept faces end or branch.
  struct Creases
  {
    std::vector<std::array<unsigned int, 2>> edges;
    std::vector<unsigned int> corners;
  };
  Creases creases_of(const WholeMesh &mesh) const;

  /// Takes the vertices of kept faces to the true shape, except where that would turn a cell inside
  /// out, and finds the bulges of their edges.
  void restore_shape(WholeMesh &mesh) const;

  bool is_curved(const unsigned int label) const { return !patches[label].faces.empty(); }

private:
  struct CurvedFace
  {
    std::array<Coordinates, 3> corners;
    const Surface *surface;
  };

  struct Patch
  {
    /// Of a plane one.
    Coordinates origin;
    Coordinates normal;
    /// Of a curved one. Their centres are searched if they have several surfaces.
    std::vector<CurvedFace> faces = {};
    std::shared_ptr<const PointSearch> centres = {};
    double longest_edge = 0.;

    void prepare_search();
    /// Null for a plane one.
    const Surface *surface_near(const Coordinates &point) const;
    Coordinates project(const Coordinates &point) const;
  };

  /// Onto all of them.
  Coordinates project(Coordinates point, const std::vector<unsigned int> &labels) const;

  std::vector<Patch> patches;
};
} // namespace hbmg::remeshing
