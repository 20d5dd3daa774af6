#pragma once

#include <hbmg/mesh/remeshing/first_mesh.h>
#include <hbmg/mesh/remeshing/plane.h>

namespace hbmg::remeshing
{
/// Kept edges from one corner to another, on their true shape. Its parameter is about the length
/// along it, and its two ends differ.
class Curve
{
public:
  /// `surfaces` has one for each edge between the points, or null.
  Curve(std::vector<Coordinates> points, std::vector<const Surface *> surfaces);

  bool is_straight() const { return surfaces.front() == nullptr; }
  /// Of one of the points that it was made from.
  double parameter_of(const std::size_t point) const { return parameters[point]; }
  double parameter_of_end(const Vec2 &end) const;

  Vec2 at(double parameter) const;
  const Surface *surface_at(const double parameter) const { return surfaces[edge_at(parameter)]; }

  /// From the middle of the chord between two of its points, at a right angle to the curve.
  Vec2 bulge(double from, double to) const;

private:
  std::size_t edge_at(double parameter) const;

  std::vector<Coordinates> points;
  std::vector<const Surface *> surfaces;
  std::vector<double> parameters;
};

/// Where a vertex may go.
struct Berth
{
  static constexpr unsigned int corner = none - 1;

  /// none for anywhere; a corner stays.
  unsigned int curve = none;
  double parameter = 0.;
};

/// The kept edges of triangles, as curves.
struct Outline
{
  /// Makes the labels of the mesh the numbers of the curves.
  explicit Outline(FirstMesh &first);

  std::vector<Curve> curves;
  /// Per vertex.
  std::vector<Berth> berths;
};
} // namespace hbmg::remeshing
