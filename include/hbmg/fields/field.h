#pragma once

#include <hbmg/fields/field_source.h>

#include <initializer_list>
#include <vector>

namespace hbmg
{
/// A coefficient, a value or a condition of the problem, whatever its source. Copies share it.
///
/// A value that is not finite is an EntryError that names the point. That happens on the calling
/// rank alone: see collectively().
class Field
{
public:
  using Coordinates = Expression::Coordinates;
  using Box = Expression::Box;

  /// No components, like an empty text.
  Field() = default;
  /// Throws EntryError.
  Field(const std::string &entry, const std::string &text, const Constants &constants = {},
        Support support = Support::anywhere, const Variables &variables = {});

  const std::string &entry() const { return entry_name; }
  unsigned int n_components() const { return size; }
  bool empty() const { return size == 0; }

  const Dependence &dependence() const { return depends; }
  bool is_constant() const { return constant_values.size() == size; }
  /// Whether all components are the constant 0; true if there are none.
  bool is_zero() const;

  /// Throws EntryError unless n_components() is in `allowed`. `expected` completes the sentence
  /// "It needs ...", as in "2, one per axis".
  void require_components(std::initializer_list<unsigned int> allowed,
                          const std::string &expected) const;

  void fill(const Places &places, unsigned int component, double *values) const;

  double value(const Coordinates &point, const unsigned int component = 0,
               const Coordinates &normal = {}) const
  {
    if (is_constant())
      return constant_values[component];
    double result = 0.;
    fill({&point, 1, normal}, component, &result);
    return result;
  }

  /// The same at a dealii::Point. In 2D, z is 0.
  template <typename Point, int dim = Point::dimension>
  double value(const Point &point, const unsigned int component = 0) const
  {
    Coordinates coordinates = {};
    for (int d = 0; d < dim; ++d)
      coordinates[d] = point[d];
    return value(coordinates, component);
  }

  /// May return infinity or NaN.
  double unchecked_value(const Coordinates &point, const unsigned int component = 0,
                         const Coordinates &normal = {}) const
  {
    double result = 0.;
    source->fill({&point, 1, normal, /*may_be_uncovered=*/true}, component, &result);
    return result;
  }

  Interval range(const Box &box, const unsigned int component = 0,
                 const Coordinates &normal = {}) const
  {
    return source->range(box, component, normal);
  }

  Roughness roughness_in(const std::string &variable, const Interval &span) const
  {
    return depends.on_time || depends.on_u ? source->roughness_in(variable, span) : Roughness::none;
  }

private:
  std::string entry_name;
  std::string definition;
  std::shared_ptr<const FieldSource> source;
  unsigned int size = 0;
  Dependence depends;
  /// Empty unless the field depends on nothing.
  std::vector<double> constant_values;
};
} // namespace hbmg
