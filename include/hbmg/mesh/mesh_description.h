#pragma once

#include <hbmg/mesh/cell_kind.h>
#include <hbmg/mesh/face.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace hbmg
{
/// x, y, z; z is zero in a 2D mesh.
using Coordinates = std::array<double, 3>;

/// A set of boundary faces or of cells that a case can refer to. Groups may overlap.
struct MeshGroup
{
  /// At least one of name and number is present.
  std::string name;
  std::optional<std::int64_t> number;

  /// Ascending positions in MeshDescription::boundary_faces, or cell numbers. Never empty.
  std::vector<unsigned int> members;

  /// Faces of the group that lie inside the domain, and so are not among its members.
  std::vector<Face> interior_faces = {};

  /// The mesh generator made the group unasked, as Gmsh does for each curve. That its faces lie
  /// inside the domain or on a crack says nothing about the user's intent.
  bool is_incidental = false;
};

struct BoundaryFace
{
  unsigned int cell = 0;

  /// In order around the face (not lexicographic), counterclockwise when seen from outside.
  std::array<unsigned int, 4> vertices = {};
};

/// The node that a second-order element has on an edge.
struct EdgeNode
{
  std::array<unsigned int, 2> ends;
  Coordinates position;
};

/// A conforming mesh that has passed validation. It is the same on every rank.
struct MeshDescription
{
  /// The file's path or the shape's name, for messages.
  std::string source;

  /// 2 or 3.
  unsigned int dimension = 2;

  /// For a body of revolution, the coordinate that is the distance from its axis, but for the sign.
  /// It is exactly zero at the vertices on the axis.
  std::optional<unsigned int> radial_axis;

  /// Triangle, quadrilateral, tetrahedron or hexahedron.
  CellKind cell_kind = CellKind::quadrilateral;

  /// Every vertex belongs to a cell.
  std::vector<Coordinates> vertices;

  /// The vertices from this one on were added by a conversion to quadrilaterals or hexahedra. They
  /// lie on straight edges and faces, so they say nothing about a curved boundary.
  unsigned int n_original_vertices = 0;
  /// For each of them, the edge or face whose centre it is; no vertices for the centre of a cell.
  std::vector<Face> origins;

  /// Only those that are not the midpoints of their edges.
  std::vector<EdgeNode> edge_nodes;

  /// vertices_per_cell() entries for each cell, in deal.II's order and positively oriented.
  /// Quadrilaterals and hexahedra still need GridTools::consistently_order_cells().
  std::vector<unsigned int> cell_vertices;

  /// Whether cells with close numbers lie close to each other.
  bool is_ordered_along_curve = false;

  /// All faces with only one cell, whether in a group or not, by ascending cell.
  std::vector<BoundaryFace> boundary_faces;

  std::vector<MeshGroup> boundary_groups;
  std::vector<MeshGroup> material_groups;

  /// Groups of the file that lie wholly inside the domain and so take no boundary condition.
  /// Their `members` are empty.
  std::vector<MeshGroup> interior_groups;

  /// For each cell, the part of the mesh that it lies in, from 0 to n_parts - 1. Different parts
  /// share no vertex.
  std::vector<unsigned int> part_of_cell;
  unsigned int n_parts = 1;

  /// Sentences for the log: what was repaired, converted or ignored, and what looks like a mistake.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  unsigned int vertices_per_cell() const { return topology(cell_kind).n_corners; }
  unsigned int vertices_per_face() const { return topology(cell_kind).faces[0].size(); }
  unsigned int n_cells() const { return cell_vertices.size() / vertices_per_cell(); }

  /// The vertices_per_cell() vertices of a cell.
  const unsigned int *cell(const unsigned int index) const
  {
    return cell_vertices.data() + std::size_t(index) * vertices_per_cell();
  }

  /// Face `number` of a cell, as CellTopology counts and orders them.
  Face face(const unsigned int index, const unsigned int number) const
  {
    Face result;
    unsigned int place = 0;
    for (const unsigned int corner : topology(cell_kind).faces[number])
      result.vertices[place++] = cell(index)[corner];
    return result;
  }
};
} // namespace hbmg
