#pragma once

#include <hbmg/input/operations.h>

#include <map>
#include <string>
#include <vector>

namespace hbmg
{
/// A formula as steps on a stack, in the order in which it is written. Only operations on constants
/// are done in advance, so no rounding error is moved. One object serves one thread.
///
/// This is not muparser's work because its optimizer changes values, and it cannot bound a formula
/// on a box.
class CompiledFormula
{
public:
  /// `tokens` come from translate_formula(). Throws an InputError that names the cause alone.
  CompiledFormula(const std::vector<std::string> &tokens, const std::vector<std::string> &variables,
                  const std::map<std::string, double> &constants);

  /// The variables are in the constructor's order.
  double value(const double *variables) const;
  Interval range(const Interval *variables) const;

  /// The worst of the parts of the formula that depend on this variable alone, in its span.
  Roughness roughness_in(unsigned int variable, const Interval &span) const;

private:
  class Parser;

  struct Step
  {
    /// The four basic operations are the most frequent, and too short to be worth a call.
    enum class Kind
    {
      constant,
      variable,
      add,
      subtract,
      multiply,
      divide,
      call
    };

    Kind kind;
    unsigned int variable = 0;
    double constant = 0.;
    const Operation *operation = nullptr;
  };

  std::vector<Step> steps;
  mutable std::vector<double> values;
  mutable std::vector<Interval> ranges;
};
} // namespace hbmg
