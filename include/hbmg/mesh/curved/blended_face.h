#pragma once

#include <hbmg/mesh/curved/edge_curves.h>
#include <hbmg/mesh/curved/surface.h>

namespace hbmg
{
/// The polynomial surface that blends the curves of a face's edges. Two faces that share an edge
/// share its curve, and with parabolas it is the face of a second-order element.
class BlendedFace final : public Surface
{
public:
  BlendedFace(const std::vector<Coordinates> &vertices, const Face &face, const EdgeCurves &curves);

  bool is_straight() const;
  /// Whether its edges are straight, or bend within the plane of a face in 3D.
  bool is_flat() const;

  Coordinates between(const Coordinates *points, const double *weights,
                      unsigned int count) const override;
  Coordinates lift(const Coordinates &point) const override;
  Coordinates project(const Coordinates &point) const override;

private:
  /// Along the first edge, and against the last.
  using Place = std::array<double, 2>;

  /// From the first corner to the straight face, and from there to the patch.
  Coordinates straight_at(const Place &place) const;
  Coordinates offset_at(const Place &place) const;

  /// Looking across the straight face, for a point on it or on the patch.
  Place place_of(const Coordinates &point, bool is_on_straight_face) const;

  unsigned int n_corners;
  Coordinates origin;
  /// From the origin.
  std::array<Coordinates, 4> corners = {};
  std::array<Bend, 4> bends;
  /// The dual basis of the directions of a Place.
  std::array<Coordinates, 2> duals = {};
};
} // namespace hbmg
