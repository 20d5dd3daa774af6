#include <hbmg/input/phrases.h>
#include <hbmg/model/problem.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <sstream>

namespace hbmg
{
namespace
{
/// Tests the principal minors of the symmetric part of an n x n matrix, scaled to a unit diagonal
/// so that units do not matter.
bool is_semi_definite(const std::array<double, 9> &k, const unsigned int n)
{
  constexpr double rounding = 1e-12;
  std::array<double, 3> cosines = {};
  for (unsigned int i = 0; i < n; ++i)
  {
    if (k[i * n + i] < 0.)
      return false;
    for (unsigned int j = 0; j < i; ++j)
      if (const double coupling = (k[i * n + j] + k[j * n + i]) / 2.; coupling != 0.)
        cosines[i + j - 1] = coupling / (std::sqrt(k[i * n + i]) * std::sqrt(k[j * n + j]));
  }
  const auto [a, b, c] = cosines;
  return std::max({std::abs(a), std::abs(b), std::abs(c)}) <= 1. + rounding &&
         1. + 2. * a * b * c - a * a - b * b - c * c >= -4. * rounding;
}

/// Calls visit(field, part) with the part of the discrete problem that each goes into.
template <typename Visit>
void for_each_field(const Problem &problem, const Visit &visit)
{
  for (const Material &material : problem.materials)
  {
    for (const Field *field :
         {&material.diffusion, &material.wind, &material.reaction, &material.capacity})
      visit(*field, &Problem::of_matrices);
    visit(material.source, &Problem::of_loads);
  }
  for (const BoundaryCondition &boundary : problem.boundaries)
  {
    visit(boundary.coefficient, &Problem::of_matrices);
    visit(boundary.value, boundary.type == BoundaryType::dirichlet ? &Problem::of_dirichlet_values
                                                                   : &Problem::of_loads);
  }
  for (const PointSource &source : problem.point_sources)
    visit(source.strength, &Problem::of_loads);
  visit(problem.base_flow, &Problem::of_loads);
}
} // namespace

std::array<double, 9> Material::diffusion_at(const Field::Coordinates &point) const
{
  const unsigned int n = diffusion.n_components();
  std::array<double, 9> values = {};
  for (unsigned int i = 0; i < n; ++i)
    values[i] = diffusion.value(point, i);
  check_diffusion(values, point);
  return values;
}

double Material::checked_capacity(const double value, const Field::Coordinates &point) const
{
  if (value < 0.)
    throw EntryError(capacity.entry(), "its value " + format_six_digits(value) + " at " +
                                         format_point(point, point[2] == 0. ? 2 : 3) +
                                         " is negative, which would run the time backwards.");
  return value;
}

void Material::check_diffusion(const std::array<double, 9> &values,
                               const Field::Coordinates &point) const
{
  const unsigned int n = diffusion.n_components();
  if (n < 4 ? std::min({values[0], values[1], values[2]}) >= 0.
            : is_semi_definite(values, n == 4 ? 2 : 3))
    return;

  std::ostringstream problem;
  problem << "its value";
  for (unsigned int i = 0; i < n; ++i)
    problem << (i == 0 ? " " : "; ") << values[i];
  if (!diffusion.is_constant())
    problem << " at " << format_point(point, point[2] == 0. ? 2 : 3);
  problem << (n == 1 ? " is negative" : " is not positive semi-definite")
          << ". The equation's term is -div(K grad u), so K carries no minus sign.";
  throw EntryError(diffusion.entry(), problem.str());
}

std::optional<std::string> Problem::note_on_empty_material() const
{
  const auto empty =
    std::find_if(materials.begin(), materials.end(), std::mem_fn(&Material::lacks_u));
  if (empty == materials.end())
    return std::nullopt;
  return empty->diffusion.entry() +
         " is zero, and so are Wind and Reaction there, which leaves no equation for u. Give it a "
         "small positive value, or cut that region out of the mesh.";
}

void Problem::set_time(const double t) const
{
  clock->time = t;
  data.follow_time(t);
}

Roughness Problem::roughness_between(const double start, const double end) const
{
  Roughness worst = flow ? flow->roughness_between(start, end) : Roughness::none;
  for_each_field(*this,
                 [&](const Field &field, Dependence Problem::*) {
                   worst = std::max(worst, field.roughness_in(Clock::name, {start, end}));
                 });
  return worst;
}

bool Problem::is_capacity_smooth_between(const double u, const double other_u) const
{
  const Interval span = {std::min(u, other_u), std::max(u, other_u)};
  return std::all_of(materials.begin(), materials.end(),
                     [&](const Material &material)
                     {
                       return !material.capacity.dependence().on_u ||
                              material.capacity.roughness_in("u", span) == Roughness::none;
                     });
}

void Problem::find_dependences()
{
  for_each_field(*this,
                 [this](const Field &field, Dependence Problem::*const part)
                 {
                   (this->*part).add(field.dependence());
                   if (field.dependence().on_flow && flow->changes_in_time())
                     (this->*part).on_time = true;
                 });
}

bool Problem::has_imported_wind() const
{
  return std::any_of(materials.begin(), materials.end(),
                     [](const Material &material) {
                       return material.wind.dependence().on_file &&
                              !material.wind.dependence().on_flow;
                     });
}

bool Problem::has_wind() const
{
  return std::any_of(materials.begin(), materials.end(),
                     [](const Material &material) { return !material.wind.is_zero(); });
}
} // namespace hbmg
