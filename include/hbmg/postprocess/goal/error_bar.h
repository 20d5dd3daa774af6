#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace hbmg
{
/// Widens the estimates of a goal's error over a study by the doubt about them. An estimate alone
/// may vanish by chance, or come from a mesh too coarse for either degree.
class ErrorBar
{
public:
  /// `corrected` is the value plus the estimated error, and `spread` the sum of the sizes of the
  /// cells' contributions. Returns the bound for this cycle.
  double add(const double dofs, const double error, const double corrected, const double spread)
  {
    // If the corrected value's error at least halves when the unknowns double, it is below this.
    double change = 0.;
    bool has_doubled = false;
    for (auto earlier = cycles.rbegin(); earlier != cycles.rend() && !has_doubled; ++earlier)
    {
      change = std::max(change, std::abs(corrected - earlier->corrected));
      has_doubled = 2. * earlier->dofs <= dofs;
    }
    cycles.push_back({dofs, corrected});
    // Without a coarser mesh to compare with, a layer may be far too thin for both degrees.
    constexpr double margin = 1.25, distrust = 10.;
    return margin * std::abs(error) + (has_doubled ? change : std::max(change, distrust * spread));
  }

private:
  struct Cycle
  {
    double dofs;
    double corrected;
  };

  std::vector<Cycle> cycles;
};
} // namespace hbmg
