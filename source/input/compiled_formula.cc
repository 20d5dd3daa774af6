#include <hbmg/input/compiled_formula.h>
#include <hbmg/input/formula_syntax.h>
#include <hbmg/input/input_error.h>
#include <hbmg/input/strings.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace hbmg
{
namespace
{
constexpr int power_precedence = 6;

/// 0 for a token that is no binary operator.
int precedence_of(const std::string &token)
{
  static const std::map<std::string, int> precedences = {{"||", 1},
                                                         {"&&", 2},
                                                         {"<", 3},
                                                         {">", 3},
                                                         {"<=", 3},
                                                         {">=", 3},
                                                         {"==", 3},
                                                         {"!=", 3},
                                                         {"+", 4},
                                                         {"-", 4},
                                                         {"*", 5},
                                                         {"/", 5},
                                                         {"^", power_precedence}};
  const auto found = precedences.find(token);
  return found == precedences.end() ? 0 : found->second;
}

[[noreturn]] void refuse_choice()
{
  throw InputError("write a choice as CONDITION ? A : B, or as if(CONDITION, A, B).");
}
} // namespace

/// Precedence climbing. translate_formula() has checked names, parentheses and commas.
class CompiledFormula::Parser
{
public:
  Parser(const std::vector<std::string> &tokens, const std::vector<std::string> &variables,
         const std::map<std::string, double> &constants)
    : tokens(tokens), variables(variables), constants(constants)
  {
  }

  std::vector<Step> parse()
  {
    choice();
    if (next < tokens.size())
      refuse_choice();
    return std::move(steps);
  }

private:
  bool take(const char *token)
  {
    const bool is_next = next < tokens.size() && tokens[next] == token;
    next += is_next ? 1 : 0;
    return is_next;
  }

  void choice()
  {
    operators(1);
    if (!take("?"))
      return;
    choice();
    if (!take(":"))
      refuse_choice();
    choice();
    apply("?:");
  }

  /// Powers group from the right, all others from the left.
  void operators(const int least_precedence)
  {
    operand();
    while (next < tokens.size() && precedence_of(tokens[next]) >= least_precedence)
    {
      const std::string &symbol = tokens[next++];
      operators(std::min(precedence_of(symbol) + 1, power_precedence));
      apply(symbol);
    }
  }

  void operand()
  {
    if (next == tokens.size())
      throw InputError("the formula ends too early.");
    const std::string &token = tokens[next++];
    if (token == "+" || token == "-")
    {
      operators(power_precedence);
      if (token == "-")
        apply("unary -");
    }
    else if (token == "(")
    {
      choice();
      close_parenthesis();
    }
    else if (token == "?" || token == ":")
      refuse_choice();
    else if (precedence_of(token) > 0 || token == ")" || token == ",")
      throw InputError("a value is missing before " + in_quotes(token) + ".");
    else if (!is_identifier(token))
      push(to_number(token).value());
    else if (take("("))
      call(token);
    else if (const auto variable = std::find(variables.begin(), variables.end(), token);
             variable != variables.end())
      steps.push_back({Step::Kind::variable, unsigned(variable - variables.begin())});
    else
      push(constants.at(token));
  }

  void close_parenthesis()
  {
    if (!take(")"))
      refuse_choice();
  }

  void call(const std::string &name)
  {
    const bool takes_any_number = name == "min" || name == "max" || name == "sum" || name == "avg";
    unsigned int count = 0;
    if (!take(")"))
    {
      do
      {
        choice();
        if (++count > 1 && takes_any_number)
          apply(name);
      } while (take(","));
      close_parenthesis();
    }

    const unsigned int wanted =
      takes_any_number ? std::max(count, 1U) : find_operation(name)->n_arguments;
    if (count > wanted)
      throw InputError(name + " has too many arguments. Write decimals with a point (0.5).");
    if (count < wanted)
      throw InputError(name + " has too few arguments.");
    if (!takes_any_number)
      apply(name);
    if (name == "avg")
    {
      push(count);
      apply("/");
    }
  }

  void push(const double constant) { steps.push_back({Step::Kind::constant, 0, constant}); }

  void apply(const std::string &name)
  {
    const Operation *const operation = find_operation(name);
    const auto first = steps.end() - operation->n_arguments;
    if (std::all_of(first, steps.end(),
                    [](const Step &step) { return step.kind == Step::Kind::constant; }))
    {
      std::array<double, 3> arguments = {};
      std::transform(first, steps.end(), arguments.begin(),
                     [](const Step &step) { return step.constant; });
      steps.erase(first, steps.end());
      return push(operation->value(arguments.data()));
    }
    const Step::Kind kind = name == "+"   ? Step::Kind::add
                            : name == "-" ? Step::Kind::subtract
                            : name == "*" ? Step::Kind::multiply
                            : name == "/" ? Step::Kind::divide
                                          : Step::Kind::call;
    steps.push_back({kind, 0, 0., operation});
  }

  const std::vector<std::string> &tokens;
  const std::vector<std::string> &variables;
  const std::map<std::string, double> &constants;
  std::size_t next = 0;
  std::vector<Step> steps;
};

CompiledFormula::CompiledFormula(const std::vector<std::string> &tokens,
                                 const std::vector<std::string> &variables,
                                 const std::map<std::string, double> &constants)
  : steps(Parser(tokens, variables, constants).parse()), values(steps.size()), ranges(steps.size())
{
}

double CompiledFormula::value(const double *variables) const
{
  double *end = values.data();
  for (const Step &step : steps)
    switch (step.kind)
    {
      case Step::Kind::constant:
        *end++ = step.constant;
        break;
      case Step::Kind::variable:
        *end++ = variables[step.variable];
        break;
      case Step::Kind::add:
        --end;
        end[-1] += *end;
        break;
      case Step::Kind::subtract:
        --end;
        end[-1] -= *end;
        break;
      case Step::Kind::multiply:
        --end;
        end[-1] *= *end;
        break;
      case Step::Kind::divide:
        --end;
        end[-1] /= *end;
        break;
      case Step::Kind::call:
        end -= step.operation->n_arguments - 1;
        end[-1] = step.operation->value(end - 1);
    }
  return values.front();
}

Interval CompiledFormula::range(const Interval *variables) const
{
  Interval *end = ranges.data();
  for (const Step &step : steps)
    if (step.operation == nullptr)
      *end++ = step.kind == Step::Kind::variable ? variables[step.variable]
                                                 : Interval{step.constant, step.constant};
    else
    {
      end -= step.operation->n_arguments - 1;
      end[-1] = step.operation->range(end - 1);
      // What does not vary is smooth, whatever it was made from.
      end[-1].is_smooth = end[-1].is_smooth || end[-1].is_point();
    }
  return ranges.front();
}

Roughness CompiledFormula::roughness_in(const unsigned int variable, const Interval &span) const
{
  // For each entry of the stack, whether it has met no other variable.
  std::vector<bool> is_alone;
  Roughness worst = Roughness::none;
  const auto judge = [&](const std::size_t entry)
  {
    if (is_alone[entry] && !ranges[entry].is_smooth)
      worst = std::max(worst, std::isfinite(ranges[entry].width()) ? Roughness::jump_or_pulse
                                                                   : Roughness::pole);
  };
  for (const Step &step : steps)
  {
    if (step.operation == nullptr)
    {
      const bool is_constant = step.kind == Step::Kind::constant;
      ranges[is_alone.size()] = is_constant ? Interval{step.constant, step.constant} : span;
      is_alone.push_back(is_constant || step.variable == variable);
      continue;
    }
    const std::size_t first = is_alone.size() - step.operation->n_arguments;
    if (std::all_of(is_alone.begin() + first, is_alone.end(),
                    [](const bool alone) { return alone; }))
    {
      ranges[first] = step.operation->range(&ranges[first]);
      ranges[first].is_smooth = ranges[first].is_smooth || ranges[first].is_point();
    }
    else
    {
      for (std::size_t entry = first; entry < is_alone.size(); ++entry)
        judge(entry);
      is_alone[first] = false;
    }
    is_alone.resize(first + 1);
  }
  judge(0);
  return worst;
}
} // namespace hbmg
