#pragma once

#include <hbmg/input/interval.h>

#include <array>
#include <cmath>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace hbmg
{
using Constants = std::map<std::string, double>;

/// Reads "eps = 1e-4, k = 2*pi/eps": each value may use the constants before it. Throws EntryError.
Constants parse_constants(const std::string &entry, const std::string &text);

/// A user's formula in x, y, z, with components separated by semicolons.
///
/// Evaluation writes to the object's variables, so one object serves one thread.
class Expression
{
public:
  using Coordinates = std::array<double, 3>;
  /// The ranges of x, y and z.
  using Box = std::array<Interval, 3>;

  /// No components, like an empty text.
  Expression();

  /// Throws an EntryError for `entry` ("Equation/Wind") unless `text` is well formed, and finite
  /// where it is constant. `extra_variables` are further names that it may use.
  Expression(const std::string &entry, const std::string &text, const Constants &constants = {},
             const std::vector<std::string> &extra_variables = {});

  Expression(const Expression &other);
  Expression(Expression &&other) noexcept;
  Expression &operator=(Expression other) noexcept;
  ~Expression();

  const std::string &entry() const { return entry_name; }
  unsigned int n_components() const { return constant_values.size(); }
  bool empty() const { return constant_values.empty(); }

  /// Whether no component uses a variable.
  bool is_constant() const;

  bool uses(const std::string &variable, unsigned int component) const;

  /// Sets the extra variables, in the constructor's order, for the evaluations that follow.
  void set_extra_variables(std::initializer_list<double> values) const;
  void set_extra_variable(std::size_t index, double value) const;

  /// Throws an EntryError that names the point if the value is not finite. That happens on the
  /// calling rank alone: see collectively().
  double value(const Coordinates &point, const unsigned int component = 0) const
  {
    const double constant = constant_values[component];
    return std::isnan(constant) ? checked_value(point, component) : constant;
  }

  /// May return infinity or NaN.
  double unchecked_value(const Coordinates &point, unsigned int component = 0) const;

  /// `extra_ranges` stand in for the values of the extra variables, if they are given.
  Interval range(const Box &box, unsigned int component = 0,
                 const std::vector<Interval> &extra_ranges = {}) const;

  /// As CompiledFormula::roughness_in(), for an extra variable in all components.
  Roughness roughness_in(std::size_t extra_variable, const Interval &span) const;

private:
  double checked_value(const Coordinates &point, unsigned int component) const;

  struct Formulas;

  std::string entry_name;
  std::string definition;
  /// Per component; NaN for one that varies.
  std::vector<double> constant_values;
  std::unique_ptr<Formulas> formulas;
};

/// Throws EntryError unless `count` is in `allowed`. `expected` completes the sentence "It needs
/// ...", as in "2, one per axis".
void require_components(const std::string &entry, unsigned int count,
                        std::initializer_list<unsigned int> allowed, const std::string &expected);

/// Throws the EntryError for a value that is not finite. `text` is that of the whole entry.
[[noreturn]] void refuse_value(const std::string &entry, const std::string &text,
                               unsigned int component, double value,
                               const Expression::Coordinates &point);
} // namespace hbmg
