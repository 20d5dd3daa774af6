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
};

/// An entry of the case, as a field source reads it.
struct FieldDefinition
{
  /// "Equation/Wind".
  const std::string &entry;
  const std::string &text;
  const Constants &constants;
  Support support;
};

/// Returns null if the definition is of another kind. Throws EntryError for a mistake in it.
using ReadField = std::unique_ptr<FieldSource>(const FieldDefinition &);
} // namespace hbmg
