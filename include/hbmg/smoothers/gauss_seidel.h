#pragma once

#include <hbmg/base/thresholds.h>
#include <hbmg/smoothers/smoother.h>

namespace hbmg
{
/// One forward point Gauss-Seidel sweep from zero, and if `symmetric` a backward one after it. It
/// leaves out the couplings up to `least_coupling` times the diagonals of both their rows.
template <typename Number>
SmootherPointer<Number> make_gauss_seidel(const SmootherInput<Number> &input, bool symmetric,
                                          double least_coupling = thresholds::negligible_coupling);
} // namespace hbmg
