#include <hbmg/discretization/added_diffusion.h>
#include <hbmg/input/input_error.h>
#include <hbmg/input/strings.h>

#include <algorithm>
#include <cmath>

namespace hbmg
{
namespace
{
constexpr const char *entry = "Discretization/Added diffusion";

/// coth(Pe) - 1 / Pe.
double optimal_upwinding(const double peclet)
{
  // The two terms cancel for small arguments, and the first rounds to 1 for large ones.
  if (peclet < 1e-2)
    return peclet / 3. * (1. - peclet * peclet / 15.);
  return (peclet > 20. ? 1. : 1. / std::tanh(peclet)) - 1. / peclet;
}
} // namespace

AddedDiffusion::AddedDiffusion(const std::string &text, const Constants &constants)
{
  const std::string name = to_lower(trim(text));
  critical = name == "critical";
  if (critical || name == "optimal")
    return;

  try
  {
    formula = Expression(entry, text, constants, {"speed", "diffusion", "h", "h_min", "h_max"});
  }
  catch (const EntryError &)
  {
    const std::string suggestion = did_you_mean(name, {"optimal", "critical"});
    if (suggestion.empty())
      throw;
    throw EntryError(entry, in_quotes(text) + " is no choice and no expression." + suggestion);
  }
  require_components(entry, formula.n_components(), {1}, "optimal, critical or one expression");
  if (formula.is_constant())
    value({}, {});
}

double AddedDiffusion::value(const FlowScales &scales, const Expression::Coordinates &point) const
{
  if (is_formula())
  {
    formula.set_extra_variables(
      {scales.speed, scales.diffusion, scales.h, scales.shortest_edge, scales.diameter});
    const double added = formula.value(point);
    if (added < 0.)
      throw EntryError(entry, "it takes the value " + to_text(added) +
                                ", but must not be negative. max(0, ...) cuts it off.");
    return added;
  }

  const double full_upwinding = scales.speed * scales.h / (2. * scales.degree);
  if (critical)
    return std::max(0., full_upwinding - scales.diffusion);
  if (scales.diffusion_rate)
  {
    // speed^2 tau for 1 / tau^2 = (2 speed k / h)^2 + (12 k^2 rate)^2, which has the limits of the
    // formula below on a cell that is not stretched.
    const double ratio = 6. * scales.degree * *scales.diffusion_rate * scales.h / scales.speed;
    // Cubic elements judge the goals of quadratic ones. Where diffusion rules, a tau of the order
    // h^2 would leave both an error of the order h^4, so theirs falls faster.
    const double fading = scales.degree > 2 ? 1. + ratio * ratio / 25. : 1.;
    return full_upwinding / std::sqrt(1. + fading * ratio * ratio);
  }
  return full_upwinding * optimal_upwinding(scales.peclet_number());
}
} // namespace hbmg
