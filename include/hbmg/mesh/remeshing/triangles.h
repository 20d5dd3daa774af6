#pragma once

#include <hbmg/mesh/remeshing/background.h>
#include <hbmg/mesh/remeshing/curves.h>

namespace hbmg::remeshing
{
/// Triangles in a metric, and the four local changes that fit them to it. Each change returns
/// whether it was made. None turns a triangle inside out, folds one with a curved edge that was not
/// folded before, or takes an edge off its curve.
class Triangles
{
public:
  /// Side i of triangle t has the number 3 t + i, and runs from corner i to the next.
  using Side = unsigned int;

  /// The lengths in the metric between which an edge is left alone.
  static constexpr double shortest = M_SQRT1_2;
  static constexpr double longest = M_SQRT2;

  /// Refers to `mesh` and `curves`.
  Triangles(const WholeMesh &mesh, const std::vector<Curve> &curves,
            const std::vector<Berth> &berths, const std::vector<Metric<2>> &metric);

  /// With vertices that no cell uses any more.
  WholeMesh to_mesh(std::vector<Berth> &berths) const;

  unsigned int n_triangles() const { return triangles.size(); }
  unsigned int n_vertices() const { return vertices.size(); }
  bool is_gone(const unsigned int triangle) const { return triangles[triangle].corners[0] == none; }

  static Side next(const Side side) { return side % 3 == 2 ? side - 2 : side + 1; }
  static Side previous(const Side side) { return side % 3 == 0 ? side + 2 : side - 1; }
  unsigned int start_of(const Side side) const { return triangles[side / 3].corners[side % 3]; }
  unsigned int end_of(const Side side) const { return start_of(next(side)); }
  /// none on the boundary.
  Side twin_of(const Side side) const { return link_of(side).twin; }
  bool is_curved(const Side side) const { return is_curved(link_of(side)); }

  double length(const Side side) const { return length(start_of(side), end_of(side)); }

  /// Each change writes `clock` to the vertices of the triangles that it alters.
  unsigned int time_of(const unsigned int vertex) const { return vertices[vertex].time; }
  unsigned int clock = 0;

  /// Halves an edge in the metric.
  bool split(Side side);
  /// Merges one end of an edge into the other, unless that leaves long edges or bad triangles.
  bool collapse(Side side);
  /// These two only ever improve the triangles. The first returns the other triangle, or none.
  unsigned int swap_an_edge(unsigned int triangle);
  bool move(unsigned int vertex);

private:
  struct Vertex
  {
    Vec2 position;
    Form2 metric;
    Berth berth;
    /// One that starts here; none once the vertex is gone.
    Side side = none;
    /// Of the background, at or near it.
    unsigned int cell = 0;
    unsigned int time = 0;
  };

  /// An edge on a curve.
  struct Segment
  {
    unsigned int curve;
    bool is_curved;
    Vec2 bulge;
  };

  /// What lies beyond a side.
  struct Link
  {
    Side twin = none;
    unsigned int segment = none;
  };

  struct Triangle
  {
    std::array<unsigned int, 3> corners;
    std::array<Link, 3> links;
    unsigned int material_id;
  };

  const Link &link_of(const Side side) const { return triangles[side / 3].links[side % 3]; }
  Link &link_of(const Side side) { return triangles[side / 3].links[side % 3]; }
  bool is_curved(const Link &link) const
  {
    return link.segment != none && segments[link.segment].is_curved;
  }

  double length(unsigned int from, unsigned int to) const;
  /// 1 for an equilateral triangle, huge for a folded one, and infinite for one that is inside out.
  double distortion(const Triangle &triangle) const;
  double parameter_on(unsigned int curve, unsigned int vertex) const;
  Segment make_segment(unsigned int curve, unsigned int from, unsigned int to) const;
  void place(Vertex &vertex, const Vec2 &position) const;

  /// Stores a triangle, and tells its neighbours and corners.
  void put(unsigned int number, const Triangle &triangle);
  /// Fills `ball` with the sides that start at a vertex, and `rails` with those of its two edges on
  /// a curve.
  void find_ball(unsigned int vertex);
  bool swap(Side side, double own_distortion);
  bool merge(unsigned int vertex, unsigned int target);
  bool slide(unsigned int vertex);
  double distortion_of_ball() const;

  const WholeMesh &original;
  const std::vector<Curve> &curves;
  const std::vector<unsigned int> original_twins;
  const Background background;

  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;
  std::vector<Segment> segments;

  struct Rail
  {
    unsigned int neighbour;
    unsigned int segment;
  };
  std::vector<Side> ball;
  std::vector<Rail> rails;
  std::vector<std::pair<unsigned int, Triangle>> merged;
};
} // namespace hbmg::remeshing
