#include <hbmg/fields/formula.h>

#include <algorithm>

namespace hbmg
{
namespace
{
class NormalSource final : public FieldSource
{
public:
  unsigned int n_components() const override { return 3; }

  Dependence dependence() const override { return {/*on_position=*/true}; }

  void fill(const Places &places, const unsigned int component, double *values) const override
  {
    std::fill_n(values, places.size, places.normal[component]);
  }

  Interval range(const Expression::Box &, const unsigned int component,
                 const Expression::Coordinates &normal) const override
  {
    return {normal[component], normal[component]};
  }
};

/// Those that a definition may use besides x, y and z. A constant hides one, and so does an earlier
/// variable of the same name.
Variables variables_of(const FieldDefinition &definition)
{
  Variables all = definition.variables, visible;
  for (unsigned int d = 0; d < 3 && definition.support == Support::boundary_faces; ++d)
    all.push_back({{'n', "xyz"[d]}, std::make_shared<NormalSource>(), d});
  for (const Variable &variable : all)
    if (definition.constants.count(variable.name) == 0 && !find_variable(visible, variable.name))
      visible.push_back(variable);
  return visible;
}

class FormulaSource final : public FieldSource
{
public:
  explicit FormulaSource(const FieldDefinition &definition)
    : expression(expression_of(definition)), variables(variables_of(definition)),
      used(expression.n_components()), ranges(variables.size())
  {
    for (unsigned int c = 0; c < used.size(); ++c)
      for (unsigned int v = 0; v < variables.size(); ++v)
        if (expression.uses(variables[v].name, c))
          used[c].push_back(v);
  }

  unsigned int n_components() const override { return expression.n_components(); }

  Dependence dependence() const override
  {
    Dependence all = {/*on_position=*/true};
    for (const std::vector<unsigned int> &of_component : used)
      for (const unsigned int v : of_component)
        if (const auto &source = variables[v].source)
          all.add(source->dependence());
    return all;
  }

  void fill(const Places &places, const unsigned int component, double *values) const override
  {
    const std::vector<unsigned int> &needed = used[component];
    arguments.resize(needed.size() * places.size);
    for (std::size_t k = 0; k < needed.size(); ++k)
      variables[needed[k]].source->fill(places, variables[needed[k]].component,
                                        &arguments[k * places.size]);
    for (std::size_t i = 0; i < places.size; ++i)
    {
      bool is_known = true;
      for (std::size_t k = 0; k < needed.size(); ++k)
      {
        expression.set_extra_variable(needed[k], arguments[k * places.size + i]);
        is_known = is_known && !std::isnan(arguments[k * places.size + i]);
      }
      // A comparison would turn a gap in the data into a number.
      values[i] = is_known ? expression.unchecked_value(places.points[i], component) : NAN;
    }
  }

  Interval range(const Expression::Box &box, const unsigned int component,
                 const Expression::Coordinates &normal) const override
  {
    for (const unsigned int v : used[component])
      ranges[v] = variables[v].source->range(box, variables[v].component, normal);
    return expression.range(box, component, ranges);
  }

  Roughness roughness_in(const std::string &name, const Interval &span) const override
  {
    const Variable *const variable = find_variable(variables, name);
    return variable == nullptr ? Roughness::none
                               : expression.roughness_in(variable - variables.data(), span);
  }

private:
  const Expression expression;
  const Variables variables;
  /// Per component, positions in `variables`.
  std::vector<std::vector<unsigned int>> used;
  mutable std::vector<double> arguments;
  mutable std::vector<Interval> ranges;
};
} // namespace

Expression expression_of(const FieldDefinition &definition)
{
  std::vector<std::string> names;
  for (const Variable &variable : variables_of(definition))
    names.push_back(variable.name);
  return {definition.entry, definition.text, definition.constants, names};
}

std::unique_ptr<FieldSource> read_formula(const FieldDefinition &definition)
{
  return std::make_unique<FormulaSource>(definition);
}
} // namespace hbmg
