#include <hbmg/input/numbers.h>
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

/// Reads fields and keeps their mistakes, so that all can be reported at once.
class Reader
{
public:
  explicit Reader(const std::string &constants_text)
  {
    attempt([&] { constants = parse_constants("Equation/Constants", constants_text); });
    constants_are_known = mistakes.empty();
  }

  template <typename Action>
  void attempt(const Action &action)
  {
    // Without the constants, every use of one would count as a further mistake.
    if (!constants_are_known)
      return;
    try
    {
      action();
    }
    catch (const EntryError &error)
    {
      mistakes.push_back(error);
    }
  }

  /// Empty if the text is, or after a mistake.
  Field any(const std::string &entry, const std::string &text,
            const Support support = Support::anywhere)
  {
    Field field;
    attempt([&] { field = read_field(entry, text, support); });
    return field;
  }

  Field scalar(const std::string &entry, const std::string &text,
               const Support support = Support::anywhere)
  {
    Field field = any(entry, text, support);
    attempt([&] { field.require_components({0, 1}, "one value"); });
    return field;
  }

  Field scalar_or_zero(const std::string &entry, const std::string &text, const Support support)
  {
    Field field = scalar(entry, text, support);
    return field.empty() ? Field(entry, "0") : std::move(field);
  }

  Constants constants;
  std::vector<EntryError> mistakes;

private:
  Field read_field(const std::string &entry, const std::string &text, const Support support) const
  {
    const auto is_valid_on = [&](const Support tried)
    {
      try
      {
        return !Field(entry, text, constants, tried).empty();
      }
      catch (const EntryError &)
      {
        return false;
      }
    };
    if (!is_valid_on(support) && is_valid_on(Support::boundary_faces))
      throw EntryError(entry,
                       "the normal nx, ny, nz is known only to the Value and the Coefficient "
                       "of a Boundary that is not of Type dirichlet.");
    return {entry, text, constants, support};
  }

  bool constants_are_known = true;
};

template <typename Parameters>
Region read_region(const std::string &kind, const Parameters &parameters, Reader &reader)
{
  const std::string section = kind + " " + parameters.label;
  return {section, parameters.label, parameters.on,
          reader.scalar(section + "/Where", parameters.where)};
}

BoundaryCondition read_boundary(const BoundaryParameters &parameters, Reader &reader)
{
  const Region region = read_region("Boundary", parameters, reader);
  const Support support =
    parameters.type == BoundaryType::dirichlet ? Support::anywhere : Support::boundary_faces;
  BoundaryCondition boundary{
    region, parameters.type, parameters.geometry,
    reader.scalar_or_zero(region.section + "/Value", parameters.value, support),
    reader.scalar_or_zero(region.section + "/Coefficient", parameters.coefficient, support)};
  if (boundary.type != BoundaryType::robin && !boundary.coefficient.is_zero())
    reader.mistakes.emplace_back(boundary.coefficient.entry(),
                                 "only a Robin condition has a coefficient. Set Type = robin, or "
                                 "remove the entry.");
  return boundary;
}

PointSource read_point_source(const PointSourceParameters &parameters, const unsigned int dimension,
                              Reader &reader)
{
  PointSource source = {"Point source " + parameters.label};
  const std::string entry = source.section + "/Position";
  reader.attempt(
    [&]
    {
      const std::vector<std::vector<double>> points =
        parse_points(entry, parameters.position, reader.constants);
      if (points.size() != 1)
        throw EntryError(entry, "it takes one point, such as 0.6, 0.2.");
      if (dimension != 0 && points[0].size() != dimension)
        throw EntryError(entry, "it has " + counted(points[0].size(), "coordinate") +
                                  ", but the mesh is " + std::to_string(dimension) + "D.");
      std::copy(points[0].begin(), points[0].end(), source.position.begin());
    });
  reader.attempt(
    [&]
    {
      source.strength =
        parse_number(source.section + "/Strength", parameters.strength, reader.constants);
    });
  return source;
}

/// The coefficients that a subsection sets itself; the others are left empty.
template <typename Parameters>
Material read_material(const Region &region, const Parameters &parameters, Reader &reader)
{
  Material material{region, reader.any(region.section + "/Diffusion", parameters.diffusion),
                    reader.any(region.section + "/Wind", parameters.wind),
                    reader.scalar(region.section + "/Reaction", parameters.reaction),
                    reader.scalar(region.section + "/Source", parameters.source)};
  reader.attempt(
    [&]
    {
      material.diffusion.require_components({0, 1, 2, 3, 4, 9},
                                            "one value, one per axis, or a full tensor by rows");
      if (material.diffusion.is_constant())
        material.diffusion_at({});
    });
  return material;
}

std::vector<Material> read_materials(const ProblemParameters &parameters, Reader &reader)
{
  std::vector<Material> materials = {
    read_material({"Equation", "", "", {}}, parameters.equation, reader)};
  if (parameters.equation.diffusion.find_first_not_of(" \t") == std::string::npos)
    reader.mistakes.emplace_back("Equation/Diffusion", "it is empty. For no diffusion, write 0.");
  for (const auto member : {&Material::reaction, &Material::source})
    if ((materials[0].*member).empty())
      materials[0].*member = Field("Equation", "0");

  for (const MaterialParameters &material : parameters.materials)
    materials.push_back(read_material(read_region("Material", material, reader), material, reader));

  for (Material &material : materials)
  {
    material.is_constant = true;
    for (const auto member :
         {&Material::diffusion, &Material::wind, &Material::reaction, &Material::source})
    {
      if ((material.*member).empty())
        material.*member = materials[0].*member;
      material.is_constant = material.is_constant && (material.*member).is_constant();
    }
  }
  return materials;
}

void check_materials(const std::vector<Material> &materials, const unsigned int dimension,
                     Reader &reader)
{
  const std::string axes = std::to_string(dimension);
  const std::string tensors = "1, " + axes + " (a diagonal) or " +
                              std::to_string(dimension * dimension) +
                              " (a tensor by rows), since the mesh has " + axes + " dimensions";
  for (const Material &material : materials)
  {
    reader.attempt(
      [&] {
        material.diffusion.require_components({1, dimension, dimension * dimension}, tensors);
      });
    reader.attempt(
      [&] {
        material.wind.require_components({0, dimension}, axes + ", one per axis of the mesh");
      });
  }

  if (std::all_of(materials.begin(), materials.end(), std::mem_fn(&Material::lacks_u)))
    reader.mistakes.emplace_back(
      "Equation/Diffusion",
      "it is zero, and so are Wind and Reaction, which leaves no equation for u.");
}

/// The members of a Problem that need parsing.
struct Parsed
{
  Parsed(const ProblemParameters &parameters, const unsigned int dimension)
    : reader(parameters.equation.constants)
  {
    materials = read_materials(parameters, reader);
    if (dimension != 0 && reader.mistakes.empty())
      check_materials(materials, dimension, reader);
    exact_solution = reader.scalar("Equation/Exact solution", parameters.equation.exact_solution);
    for (const BoundaryParameters &boundary : parameters.boundaries)
      boundaries.push_back(read_boundary(boundary, reader));
    for (const PointSourceParameters &source : parameters.point_sources)
      point_sources.push_back(read_point_source(source, dimension, reader));
  }

  Reader reader;
  std::vector<Material> materials;
  Field exact_solution;
  std::vector<BoundaryCondition> boundaries;
  std::vector<PointSource> point_sources;
};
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

Problem::Problem(const ProblemParameters &parameters, const unsigned int dimension)
  : form(parameters.equation.form)
{
  Parsed parsed(parameters, dimension);
  if (!parsed.reader.mistakes.empty())
    throw EntryError(parsed.reader.mistakes.front());
  constants = parsed.reader.constants;
  exact_solution = std::move(parsed.exact_solution);
  boundaries = std::move(parsed.boundaries);
  materials = std::move(parsed.materials);
  point_sources = std::move(parsed.point_sources);
  for (const InterfaceParameters &interface : parameters.interfaces)
    interfaces.push_back(
      {{"Interface " + interface.label, interface.label, interface.on, {}}, interface.geometry});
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

bool Problem::has_wind() const
{
  return std::any_of(materials.begin(), materials.end(),
                     [](const Material &material) { return !material.wind.is_zero(); });
}

std::vector<EntryError> find_mistakes(const ProblemParameters &parameters,
                                      const unsigned int dimension)
{
  return Parsed(parameters, dimension).reader.mistakes;
}
} // namespace hbmg
