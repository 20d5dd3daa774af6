#include <hbmg/postprocess/estimator/error_estimate.h>

#include <cmath>

namespace hbmg
{
void add_to(ErrorEstimate &sum, const ErrorEstimate &part)
{
  for (std::size_t cell = 0; cell < sum.squared_indicators.size(); ++cell)
    sum.squared_indicators[cell] += part.squared_indicators[cell];
  sum.total = std::hypot(sum.total, part.total);
  std::vector<std::string> &warnings = sum.warnings.unresolved;
  warnings.insert(warnings.end(), part.warnings.unresolved.begin(), part.warnings.unresolved.end());
}

void add_to_mean(ErrorEstimate &mean, ErrorEstimate next, const unsigned int count)
{
  for (std::size_t cell = 0; cell < mean.squared_indicators.size(); ++cell)
  {
    next.squared_indicators[cell] =
      ((count - 1) * mean.squared_indicators[cell] + next.squared_indicators[cell]) / count;
    next.hides_data[cell] = next.hides_data[cell] || mean.hides_data[cell];
  }
  next.total = std::sqrt(((count - 1) * mean.total * mean.total + next.total * next.total) / count);
  if (next.warnings.unresolved.empty())
    next.warnings.unresolved = mean.warnings.unresolved;
  mean = std::move(next);
}
} // namespace hbmg
