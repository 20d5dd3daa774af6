#pragma once

namespace dealii
{
class ParameterHandler;
}

namespace hbmg
{
enum class RefinementStrategy
{
  adaptive,
  uniform,
  anisotropic
};

enum class Marking
{
  bulk,
  fixed_fraction
};

/// The entries of the subsection Refinement that say which cells change.
struct AdaptivityParameters
{
  RefinementStrategy strategy = RefinementStrategy::adaptive;
  Marking marking = Marking::bulk;
  double refine_fraction = 0.5;
  double coarsen_fraction = 0.;
  unsigned int maximum_level = 0;
  double minimum_cell_size = 0.;
  bool warm_start = true;
  /// No entry: whether the study goes on elsewhere once a cell cannot be refined any further.
  bool outlasts_finest_cells = false;

  void add_to(dealii::ParameterHandler &prm);
};
} // namespace hbmg
