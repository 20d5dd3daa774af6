#include <hbmg/base/disjoint_sets.h>
#include <hbmg/mesh/curved/round_surfaces.h>

#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/base/tensor.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace hbmg
{
namespace
{
using Vector = dealii::Tensor<1, 3>;

constexpr double fit_tolerance = 0.01;

Vector to_vector(const Coordinates &point)
{
  return Vector({point[0], point[1], point[2]});
}

Coordinates from_vector(const Vector &vector)
{
  return {vector[0], vector[1], vector[2]};
}

/// A cylinder or a sphere. A circle is a cylinder along z. Unlike deal.II's SphericalManifold it
/// has no absolute tolerances, so it works in any units and at any depth of refinement.
struct RoundSurface final : Surface
{
  RoundSurface(const Vector &centre, const Vector &axis) : centre(centre), axis(axis) {}

  /// The shortest vector to a point from the axis, or from the centre of a sphere.
  Vector radius_to(const Vector &point) const
  {
    const Vector offset = point - centre;
    return offset - (offset * axis) * axis;
  }

  Coordinates at_radius(const Vector &point, const double wanted) const
  {
    const Vector radial = radius_to(point);
    return from_vector(radial.norm() == 0. ? point
                                           : point + (wanted / radial.norm() - 1.) * radial);
  }

  /// Moves the mean of the points to their mean radius.
  Coordinates between(const Coordinates *const points, const double *const weights,
                      const unsigned int count) const override
  {
    Vector mean;
    double mean_radius = 0.;
    for (unsigned int i = 0; i < count; ++i)
    {
      mean += weights[i] * to_vector(points[i]);
      mean_radius += weights[i] * radius_to(to_vector(points[i])).norm();
    }
    return at_radius(mean, mean_radius);
  }

  Coordinates lift(const Coordinates &point) const override
  {
    return at_radius(to_vector(point), radius);
  }

  Coordinates project(const Coordinates &point) const override { return lift(point); }

  Vector centre;
  /// A unit vector, or zero for a sphere.
  Vector axis;
  double radius = 0.;
};

/// Face by face, those of the corners that are among the mesh's first `n_vertices`.
std::vector<Vector> corners_of(const MeshDescription &mesh, const std::vector<Face> &faces,
                               const std::size_t n_vertices)
{
  std::vector<Vector> corners;
  for (const Face &face : faces)
    for (unsigned int v = 0; v < mesh.vertices_per_face(); ++v)
      if (const unsigned int vertex = face.vertices[v]; vertex < n_vertices)
        corners.push_back(to_vector(mesh.vertices[vertex]));
  return corners;
}

/// The centre that minimizes the sum of (|x - centre|^2 - r^2)^2, measured across the axis.
std::optional<Vector> fit_centre(const std::vector<Vector> &points, const Vector &axis)
{
  Vector mean;
  for (const Vector &point : points)
    mean += point / double(points.size());

  dealii::Tensor<2, 3> moments;
  Vector skew;
  for (const Vector &point : points)
  {
    const Vector offset = point - mean - ((point - mean) * axis) * axis;
    moments += dealii::outer_product(offset, offset);
    skew += offset * offset.norm_square() / 2.;
  }
  const double scale = dealii::trace(moments);
  moments = moments / scale + dealii::outer_product(axis, axis);
  if (!(dealii::determinant(moments) > 1e-10))
    return std::nullopt;
  return mean + dealii::invert(moments) * skew / scale;
}

/// How far the points stray from the surface, relative to its radius or to their extent if that is
/// less. Otherwise a huge circle would fit any wavy line.
double misfit(const RoundSurface &surface, const std::vector<Vector> &points)
{
  double deviation = 0., extent = 0.;
  for (const Vector &point : points)
  {
    deviation = std::max(deviation, std::abs(surface.radius_to(point).norm() - surface.radius));
    extent = std::max(extent, (point - points[0]).norm());
  }
  return deviation / std::min(surface.radius, extent);
}

/// The directions that the faces are nearly parallel to, and zero for a sphere. A cylinder comes
/// first, because two rings of vertices lie on a sphere as well.
std::vector<Vector> candidate_axes(const MeshDescription &mesh, const std::vector<Face> &faces)
{
  if (mesh.dimension == 2)
    return {Vector({0., 0., 1.})};

  const std::vector<Vector> corners = corners_of(mesh, faces, mesh.vertices.size());
  dealii::SymmetricTensor<2, 3> normals;
  for (std::size_t first = 0; first < corners.size(); first += mesh.vertices_per_face())
  {
    const Vector normal = dealii::cross_product_3d(corners[first + 1] - corners[first],
                                                   corners[first + 2] - corners[first]);
    normals += dealii::symmetrize(dealii::outer_product(normal, normal)) / normal.norm();
  }
  normals /= dealii::trace(normals);

  std::vector<Vector> axes;
  for (const Vector &axis : {Vector({1., 0., 0.}), Vector({0., 1., 0.}), Vector({0., 0., 1.}),
                             dealii::eigenvectors(normals)[2].second})
    if (axis * (normals * axis) < 0.01)
      axes.push_back(axis);
  axes.emplace_back();
  return axes;
}

std::optional<RoundSurface> fit(const MeshDescription &mesh, const std::vector<Face> &faces)
{
  // Converting the cells has put further vertices on the chords.
  const std::vector<Vector> corners = corners_of(mesh, faces, mesh.n_original_vertices);
  std::optional<RoundSurface> best;
  double bound = fit_tolerance;
  for (const Vector &axis : candidate_axes(mesh, faces))
    if (const auto centre = fit_centre(corners, axis))
    {
      RoundSurface surface(*centre, axis);
      for (const Vector &corner : corners)
        surface.radius += surface.radius_to(corner).norm() / corners.size();
      if (const double error = misfit(surface, corners); error < bound)
      {
        best = surface;
        bound = error / 2. - 1e-4;
      }
    }
  return best;
}

std::map<std::size_t, std::vector<Face>> connected_pieces(const MeshDescription &mesh,
                                                          const std::vector<Face> &faces)
{
  DisjointSets sets(mesh.vertices.size());
  for (const Face &face : faces)
    for (unsigned int v = 1; v < mesh.vertices_per_face(); ++v)
      sets.unite(face.vertices[0], face.vertices[v]);

  std::map<std::size_t, std::vector<Face>> pieces;
  for (const Face &face : faces)
    pieces[sets.find(face.vertices[0])].push_back(face);
  return pieces;
}
} // namespace

bool follow_circles(const MeshDescription &mesh, const std::vector<Face> &faces,
                    CurvedParts &curved)
{
  // Pieces come first: two small holes far apart lie close to one large circle.
  std::vector<std::pair<std::optional<RoundSurface>, std::vector<Face>>> fits;
  for (const auto &piece : connected_pieces(mesh, faces))
    if (!fits.emplace_back(fit(mesh, piece.second), piece.second).first)
    {
      fits = {{fit(mesh, faces), faces}};
      break;
    }

  for (const auto &[surface, on_it] : fits)
  {
    if (!surface)
      return false;
    const unsigned int number = curved.add(std::make_unique<RoundSurface>(*surface));
    for (const Face &face : on_it)
      curved.attach(mesh, face, number);
  }
  return true;
}
} // namespace hbmg
