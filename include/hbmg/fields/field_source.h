#pragma once

#include <hbmg/input/expression.h>

#include <memory>
#include <string>

namespace hbmg
{
/// Where a field is asked for its values.
struct Places
{
  const Expression::Coordinates *points;
  std::size_t size;
  /// Outward, on a boundary.
  Expression::Coordinates normal = {};
  /// Where a file has no data, the value is then NaN rather than an EntryError.
  bool may_be_uncovered = false;
};

/// Where a field lives.
enum class Support
{
  anywhere,
  /// It may use the outward normal.
  boundary_faces
};

/// What a field's values change with.
struct Dependence
{
  bool on_position = false;
  bool on_file = false;
  bool on_flow = false;
  bool on_time = false;
  bool on_u = false;

  void add(const Dependence &other)
  {
    on_position = on_position || other.on_position;
    on_file = on_file || other.on_file;
    on_flow = on_flow || other.on_flow;
    on_time = on_time || other.on_time;
    on_u = on_u || other.on_u;
  }
};

/// One way of getting values. One object serves one thread.
class FieldSource
{
public:
  virtual ~FieldSource() = default;

  virtual unsigned int n_components() const = 0;
  virtual Dependence dependence() const = 0;

  /// A value for each place. They need not be finite.
  virtual void fill(const Places &places, unsigned int component, double *values) const = 0;

  /// Bounds on a component, by which the estimator finds what quadrature points miss.
  virtual Interval range(const Expression::Box &box, unsigned int component,
                         const Expression::Coordinates &normal) const = 0;

  /// What could hide where the named variable is within the span.
  virtual Roughness roughness_in(const std::string &, const Interval &) const
  {
    return Roughness::none;
  }
};

/// A name in expressions for a component of a source.
struct Variable
{
  std::string name;
  /// Null while expressions are only checked.
  std::shared_ptr<const FieldSource> source;
  unsigned int component;
};

using Variables = std::vector<Variable>;

/// Null if there is none.
inline const Variable *find_variable(const Variables &variables, const std::string &name)
{
  for (const Variable &variable : variables)
    if (variable.name == name)
      return &variable;
  return nullptr;
}

/// An entry of the case, as a field source reads it.
struct FieldDefinition
{
  /// "Equation/Wind".
  const std::string &entry;
  const std::string &text;
  const Constants &constants;
  Support support;
  const Variables &variables;
};

/// Returns null if the definition is of another kind. Throws EntryError for a mistake in it.
using ReadField = std::unique_ptr<FieldSource>(const FieldDefinition &);
} // namespace hbmg
