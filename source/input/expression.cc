#include <hbmg/input/compiled_formula.h>
#include <hbmg/input/expression.h>
#include <hbmg/input/formula_syntax.h>
#include <hbmg/input/input_error.h>
#include <hbmg/input/phrases.h>
#include <hbmg/input/strings.h>

#include <algorithm>
#include <limits>

namespace hbmg
{
namespace
{
std::vector<std::string> components_of(const std::string &text)
{
  return split_list(unquote(trim(text)), ";");
}
} // namespace

struct Expression::Formulas
{
  /// Per component.
  std::vector<CompiledFormula> compiled;
  std::vector<std::set<std::string>> names;
  /// x, y, z and the extra ones.
  std::vector<double> variables;
  std::vector<Interval> variable_ranges;
};

Expression::Expression() = default;
Expression::Expression(Expression &&) noexcept = default;
Expression::~Expression() = default;

Expression::Expression(const std::string &entry, const std::string &text,
                       const Constants &constants, const std::vector<std::string> &extra_variables)
  : entry_name(entry), definition(text)
{
  Vocabulary vocabulary = {function_names(), {"x", "y", "z"}, {}};
  vocabulary.variables.insert(vocabulary.variables.end(), extra_variables.begin(),
                              extra_variables.end());
  formulas = std::make_unique<Formulas>();
  formulas->variables.resize(vocabulary.variables.size());
  Constants all_constants = constants;
  all_constants.emplace("pi", M_PI);
  for (const auto &constant : all_constants)
    vocabulary.constants.push_back(constant.first);

  const std::vector<std::string> components = components_of(text);
  if (components.size() > 9)
    throw EntryError(entry, "it has " + std::to_string(components.size()) +
                              " components, and nothing has more than 9.");
  for (const std::string &component : components)
    try
    {
      if (component.empty())
        throw InputError("a component is empty. Semicolons stand only between components.");
      const Formula source = translate_formula(component, vocabulary);
      const CompiledFormula &compiled =
        formulas->compiled.emplace_back(source.tokens, vocabulary.variables, all_constants);
      formulas->names.push_back(source.names);
      const bool varies =
        std::any_of(vocabulary.variables.begin(), vocabulary.variables.end(),
                    [&](const std::string &name) { return source.names.count(name) > 0; });
      constant_values.push_back(varies ? std::numeric_limits<double>::quiet_NaN()
                                       : compiled.value(nullptr));
      if (!varies && !std::isfinite(constant_values.back()))
        throw InputError("the value is not finite.");
    }
    catch (const InputError &error)
    {
      throw EntryError(entry, "in " + in_quotes(text) + ", " + error.what());
    }
}

Expression::Expression(const Expression &other)
  : entry_name(other.entry_name), definition(other.definition),
    constant_values(other.constant_values),
    formulas(other.formulas ? std::make_unique<Formulas>(*other.formulas) : nullptr)
{
}

Expression &Expression::operator=(Expression other) noexcept
{
  entry_name.swap(other.entry_name);
  definition.swap(other.definition);
  constant_values.swap(other.constant_values);
  formulas.swap(other.formulas);
  return *this;
}

bool Expression::is_constant() const
{
  return std::none_of(constant_values.begin(), constant_values.end(),
                      [](const double value) { return std::isnan(value); });
}

bool Expression::uses(const std::string &variable, const unsigned int component) const
{
  return formulas->names[component].count(variable) > 0;
}

void Expression::set_extra_variable(const std::size_t index, const double value) const
{
  formulas->variables[3 + index] = value;
}

void Expression::set_extra_variables(const std::initializer_list<double> values) const
{
  if (formulas)
    std::copy_n(values.begin(), std::min(values.size(), formulas->variables.size() - 3),
                formulas->variables.begin() + 3);
}

double Expression::unchecked_value(const Coordinates &point, const unsigned int component) const
{
  std::copy(point.begin(), point.end(), formulas->variables.begin());
  return formulas->compiled[component].value(formulas->variables.data());
}

Interval Expression::range(const Box &box, const unsigned int component,
                           const std::vector<Interval> &extra_ranges) const
{
  std::vector<Interval> &ranges = formulas->variable_ranges;
  ranges.assign(box.begin(), box.end());
  ranges.insert(ranges.end(), extra_ranges.begin(), extra_ranges.end());
  for (std::size_t extra = ranges.size(); extra < formulas->variables.size(); ++extra)
    ranges.push_back({formulas->variables[extra], formulas->variables[extra]});
  return formulas->compiled[component].range(ranges.data());
}

Roughness Expression::roughness_in(const std::size_t extra_variable, const Interval &span) const
{
  Roughness worst = Roughness::none;
  for (const CompiledFormula &formula : formulas->compiled)
    worst = std::max(worst, formula.roughness_in(3 + extra_variable, span));
  return worst;
}

double Expression::checked_value(const Coordinates &point, const unsigned int component) const
{
  const double value = unchecked_value(point, component);
  if (!std::isfinite(value))
    refuse_value(entry_name, definition, component, value, point);
  return value;
}

void require_components(const std::string &entry, const unsigned int count,
                        const std::initializer_list<unsigned int> allowed,
                        const std::string &expected)
{
  if (std::find(allowed.begin(), allowed.end(), count) == allowed.end())
    throw EntryError(entry, "it has " + counted(count, "component") + ". It needs " + expected +
                              ". Semicolons separate components.");
}

void refuse_value(const std::string &entry, const std::string &text, const unsigned int component,
                  const double value, const Expression::Coordinates &point)
{
  const std::vector<std::string> parts = components_of(text);
  throw EntryError(entry, in_quotes(component < parts.size() ? parts[component] : text) + " is " +
                            (std::isnan(value) ? "not a number" : "infinite") + " at " +
                            format_point(point, point[2] != 0. ? 3 : 2) +
                            ". It must be finite wherever it is used.");
}
} // namespace hbmg
