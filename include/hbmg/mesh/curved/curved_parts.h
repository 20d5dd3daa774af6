#pragma once

#include <hbmg/mesh/curved/surface.h>

#include <map>
#include <memory>

namespace hbmg
{
/// Which edges, faces and cells of the unrefined mesh follow which surface when they are refined.
/// Every rank holds all of it; it grows with the curved faces, not with the cells.
struct CurvedParts
{
  /// The sorted vertices of an edge, face or cell, then no_vertex.
  using Key = std::array<unsigned int, 8>;
  static Key key_of(const unsigned int *vertices, unsigned int count);
  static Key key_of(const Face &face) { return key_of(face.vertices.data(), face.size()); }
  static Key key_of(const unsigned int a, const unsigned int b)
  {
    return key_of({{a, b, no_vertex, no_vertex}});
  }

  /// How far the middle of an edge of simplices lies from that of its chord.
  struct Bulge
  {
    Coordinates by_surface = {};
    /// What an inner edge bends besides, to make room for the others.
    Coordinates to_make_room = {};
  };

  explicit CurvedParts(const std::size_t n_vertices) : is_touched(n_vertices) {}

  /// Returns its position in `surfaces`.
  unsigned int add(std::unique_ptr<const Surface> surface);

  /// Lets an edge, or a face and its edges, follow a surface, in place of any other.
  void attach(const MeshDescription &mesh, const Face &face, unsigned int surface);

  /// Null if the part is straight.
  const Surface *find(const Key &part) const;

  /// Where a vertex is, which a conversion of the cells may have put on a chord.
  const Coordinates &position(const MeshDescription &mesh, unsigned int vertex) const;

  /// Once all faces are attached: lets the cells beside them give way, so that they do not turn
  /// inside out. Cells with different ids are of different materials.
  void make_room(const MeshDescription &mesh, const std::vector<unsigned int> &cell_ids);

  std::vector<std::unique_ptr<const Surface>> surfaces;
  std::map<Key, unsigned int> surface_of;
  /// The faces that were attached.
  std::vector<Face> faces;
  std::map<unsigned int, Coordinates> moved_vertices;
  std::map<Key, Bulge> bulges;
  /// Per vertex: whether it belongs to a key of `surface_of` or `bulges`.
  std::vector<bool> is_touched;
};
} // namespace hbmg
