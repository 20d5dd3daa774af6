#include <hbmg/mesh/curved/blended_face.h>

namespace hbmg
{
BlendedFace::BlendedFace(const std::vector<Coordinates> &vertices, const Face &face,
                         const EdgeCurves &curves)
  : n_corners(face.size()), origin(vertices[face.vertices[0]])
{
  for (unsigned int i = 0; i < n_corners; ++i)
    corners[i] = geometry::difference(vertices[face.vertices[i]], origin);
  for (unsigned int e = 0; e < face.n_edges(); ++e)
    bends[e] = curves.get(face.edge(e)[0], face.edge(e)[1]);

  const Coordinates first = geometry::difference(straight_at({1., 0.5}), straight_at({0., 0.5}));
  if (n_corners == 2)
  {
    duals[0] = geometry::scaled(1. / geometry::dot(first, first), first);
    return;
  }
  const Coordinates second = geometry::difference(straight_at({0.5, 1.}), straight_at({0.5, 0.}));
  const Coordinates normal = geometry::cross(first, second);
  const Coordinates across = geometry::scaled(1. / geometry::dot(normal, normal), normal);
  duals = {geometry::cross(second, across), geometry::cross(across, first)};
}

bool BlendedFace::is_straight() const
{
  return std::all_of(bends.begin(), bends.end(),
                     [](const Bend &bend) { return bend.is_straight(); });
}

bool BlendedFace::is_flat() const
{
  if (n_corners == 2)
    return is_straight();
  const Coordinates normal = geometry::unit(geometry::cross(duals[0], duals[1]));
  const auto is_in_plane = [&](const Coordinates &offset)
  { return std::abs(geometry::dot(offset, normal)) <= 1e-4 * geometry::norm(offset); };
  return std::all_of(bends.begin(), bends.end(),
                     [&](const Bend &bend)
                     { return is_in_plane(bend.start) && is_in_plane(bend.end); });
}

Coordinates BlendedFace::straight_at(const Place &place) const
{
  const auto [u, v] = place;
  if (n_corners < 4)
    return geometry::shifted(geometry::scaled(u, corners[1]), v, corners[2]);
  return geometry::shifted(
    geometry::shifted(geometry::scaled(u * (1. - v), corners[1]), u * v, corners[2]), (1. - u) * v,
    corners[3]);
}

Coordinates BlendedFace::offset_at(const Place &place) const
{
  const auto [u, v] = place;
  Coordinates offset = {};
  if (n_corners < 4)
  {
    const std::array<double, 3> weights = {1. - u - v, u, v};
    for (unsigned int e = 0; e < 3; ++e)
    {
      const double from = weights[e], to = weights[(e + 1) % 3];
      offset = geometry::shifted(offset, from * to, bends[e].at((1. + to - from) / 2.));
    }
    return offset;
  }

  const std::array<double, 4> along = {u, v, 1. - u, 1. - v};
  for (unsigned int e = 0; e < 4; ++e)
    offset = geometry::shifted(offset, along[(e + 3) % 4] * along[e] * (1. - along[e]),
                               bends[e].at(along[e]));
  return offset;
}

BlendedFace::Place BlendedFace::place_of(const Coordinates &point,
                                         const bool is_on_straight_face) const
{
  // The patch is close to its face, whose Jacobian therefore serves for all steps.
  constexpr unsigned int most_steps = 100;
  Place place = {};
  for (unsigned int step = 0; step < most_steps; ++step)
  {
    Coordinates miss =
      geometry::difference(geometry::difference(point, origin), straight_at(place));
    if (!is_on_straight_face)
      miss = geometry::difference(miss, offset_at(place));
    double change = 0.;
    for (unsigned int d = 0; d < 2; ++d)
    {
      // Far from its face the polynomial means nothing.
      const double next = std::clamp(place[d] + geometry::dot(duals[d], miss), -1., 2.);
      change += std::abs(next - place[d]);
      place[d] = next;
    }
    if (change < 1e-14)
      break;
  }
  return place;
}

Coordinates BlendedFace::between(const Coordinates *const points, const double *const weights,
                                 const unsigned int count) const
{
  Coordinates mean = {}, bulge = {};
  Place mean_place = {};
  double spread = 0.;
  for (unsigned int i = 0; i < count; ++i)
  {
    const Place place = place_of(points[i], false);
    mean = geometry::shifted(mean, weights[i], points[i]);
    bulge = geometry::shifted(bulge, -weights[i],
                              geometry::shifted(straight_at(place), 1., offset_at(place)));
    mean_place = {mean_place[0] + weights[i] * place[0], mean_place[1] + weights[i] * place[1]};
    spread = std::max(spread, geometry::distance(points[i], points[0]));
  }

  // The bulge falls with the square of the spread, and would drown in the patch's rounding errors.
  if (spread < 1e-7 * geometry::norm(corners[1]))
    return mean;
  bulge = geometry::shifted(bulge, 1.,
                            geometry::shifted(straight_at(mean_place), 1., offset_at(mean_place)));
  return geometry::shifted(mean, 1., bulge);
}

Coordinates BlendedFace::lift(const Coordinates &point) const
{
  return geometry::shifted(point, 1., offset_at(place_of(point, true)));
}

Coordinates BlendedFace::project(const Coordinates &point) const
{
  const Place place = place_of(point, false);
  return geometry::shifted(origin, 1., geometry::shifted(straight_at(place), 1., offset_at(place)));
}
} // namespace hbmg
