#pragma once

#include <hbmg/input/expression.h>

#include <optional>

namespace hbmg
{
/// What the added diffusion may depend on, at one point of a cell.
struct FlowScales
{
  double speed = 0.;
  /// Along the wind.
  double diffusion = 0.;
  /// The cell's length along the wind.
  double h = 0.;
  double shortest_edge = 0.;
  double diameter = 0.;
  unsigned int degree = 1;
  /// The diffusion across the cell's smallest height, over the square of that. Present if the
  /// optimal amount is to suit stretched cells.
  std::optional<double> diffusion_rate = {};

  /// Infinite where there is wind without diffusion.
  double peclet_number() const { return speed == 0. ? 0. : speed * h / (2. * diffusion); }
};

/// The entry Discretization/Added diffusion.
class AddedDiffusion
{
public:
  AddedDiffusion() = default;

  /// Throws EntryError.
  AddedDiffusion(const std::string &text, const Constants &constants);

  /// Whether value() reads the shortest edge and the diameter.
  bool is_formula() const { return !formula.empty(); }

  /// Finite for still fluid and for zero diffusion. Throws EntryError if a formula is negative.
  double value(const FlowScales &scales, const Expression::Coordinates &point) const;

private:
  bool critical = false;
  Expression formula;
};
} // namespace hbmg
