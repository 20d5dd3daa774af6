#pragma once

#include <hbmg/postprocess/estimator/data_coverage.h>

#include <vector>

namespace hbmg
{
/// What the discretization misses of the data in an own cell or on its faces. A goal is off by
/// about `load` times the size of its adjoint there, plus `flux` times that of the adjoint's
/// gradient.
struct MissedData
{
  /// Counts the own cells in the order of their iterators.
  unsigned int cell;
  double load;
  double flux;
};

struct ErrorEstimate
{
  /// The root of the sum of all squared indicators.
  double total = 0.;
  /// Of the locally owned cells, in the order of their iterators.
  std::vector<double> squared_indicators;
  /// Per such cell, whether it or a face of it misses any data. Neither this nor the warnings
  /// depend on the solution.
  std::vector<bool> hides_data;
  CoverageWarnings warnings;
  /// A cell may have several.
  std::vector<MissedData> missed;
};

/// Adds the squares, and the warnings.
void add_to(ErrorEstimate &sum, const ErrorEstimate &part);

/// Makes `mean` that of the squares of `count` estimates on one mesh, of which `next` is the last.
void add_to_mean(ErrorEstimate &mean, ErrorEstimate next, unsigned int count);
} // namespace hbmg
