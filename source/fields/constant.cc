#include <hbmg/fields/formula.h>

#include <algorithm>

namespace hbmg
{
namespace
{
class ConstantSource final : public FieldSource
{
public:
  explicit ConstantSource(const Expression &expression)
  {
    for (unsigned int component = 0; component < expression.n_components(); ++component)
      components.push_back(expression.value({}, component));
  }

  unsigned int n_components() const override { return components.size(); }
  Dependence dependence() const override { return {}; }

  void fill(const Places &places, const unsigned int component, double *values) const override
  {
    std::fill_n(values, places.size, components[component]);
  }

  Interval range(const Expression::Box &, const unsigned int component,
                 const Expression::Coordinates &) const override
  {
    return {components[component], components[component]};
  }

private:
  std::vector<double> components;
};
} // namespace

/// An expression without variables.
std::unique_ptr<FieldSource> read_constant(const FieldDefinition &definition)
{
  const Expression expression = expression_of(definition);
  return expression.is_constant() ? std::make_unique<ConstantSource>(expression) : nullptr;
}
} // namespace hbmg
