#include <hbmg/fields/formula.h>

namespace hbmg
{
namespace
{
/// The components of the normal that a definition may use, by their names. A constant hides one.
std::map<std::string, unsigned int> normal_axes(const FieldDefinition &definition)
{
  std::map<std::string, unsigned int> axes;
  for (unsigned int d = 0; d < 3 && definition.support == Support::boundary_faces; ++d)
    if (const std::string name = {'n', "xyz"[d]}; definition.constants.count(name) == 0)
      axes[name] = d;
  return axes;
}

class FormulaSource final : public FieldSource
{
public:
  explicit FormulaSource(const FieldDefinition &definition) : expression(expression_of(definition))
  {
    for (const auto &[name, axis] : normal_axes(definition))
      axes[n_axes++] = axis;
  }

  unsigned int n_components() const override { return expression.n_components(); }
  Dependence dependence() const override { return {/*on_position=*/true}; }

  void fill(const Places &places, const unsigned int component, double *values) const override
  {
    face(places.normal);
    for (std::size_t i = 0; i < places.size; ++i)
      values[i] = expression.unchecked_value(places.points[i], component);
  }

  Interval range(const Expression::Box &box, const unsigned int component,
                 const Expression::Coordinates &normal) const override
  {
    face(normal);
    return expression.range(box, component);
  }

private:
  void face(const Expression::Coordinates &normal) const
  {
    if (n_axes > 0)
      expression.set_extra_variables({normal[axes[0]], normal[axes[1]], normal[axes[2]]});
  }

  const Expression expression;
  std::array<unsigned int, 3> axes = {};
  unsigned int n_axes = 0;
};
} // namespace

Expression expression_of(const FieldDefinition &definition)
{
  std::vector<std::string> names;
  for (const auto &[name, axis] : normal_axes(definition))
    names.push_back(name);
  return {definition.entry, definition.text, definition.constants, names};
}

std::unique_ptr<FieldSource> read_formula(const FieldDefinition &definition)
{
  return std::make_unique<FormulaSource>(definition);
}
} // namespace hbmg
