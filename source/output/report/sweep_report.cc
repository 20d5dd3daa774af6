#include <hbmg/input/strings.h>
#include <hbmg/output/report.h>
#include <hbmg/output/report/plot.h>
#include <hbmg/output/result_tables.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>

namespace hbmg
{
namespace
{
using namespace report;

using Ordinate = std::function<std::optional<double>(const CycleResults &)>;

/// The varied name that the plots have along their x axis.
struct Abscissa
{
  std::size_t name = 0;
  /// For each of its values: that number, or else its position.
  std::map<std::string, double> positions;
  /// Empty if all values are numbers.
  std::vector<std::string> categories;
};

Abscissa abscissa_for(const SweepResults &sweep, const std::size_t name)
{
  Abscissa abscissa = {name, {}, {}};
  for (const SweepRun &run : sweep.runs)
    if (abscissa.positions.emplace(run.values[name], abscissa.categories.size()).second)
      abscissa.categories.push_back(run.values[name]);

  if (std::all_of(abscissa.categories.begin(), abscissa.categories.end(),
                  [](const std::string &value) { return to_number(value).has_value(); }))
  {
    abscissa.categories.clear();
    for (auto &[value, position] : abscissa.positions)
      position = to_number(value).value_or(0.);
  }
  return abscissa;
}

/// The name with the most values, which leaves the fewest curves; numbers count a little more.
Abscissa choose_abscissa(const SweepResults &sweep)
{
  const auto merit = [](const Abscissa &a)
  { return a.positions.size() * (a.categories.empty() ? 1.6 : 1.); };
  Abscissa best;
  for (std::size_t name = 0; name < sweep.names.size(); ++name)
    if (Abscissa candidate = abscissa_for(sweep, name); merit(candidate) >= merit(best))
      best = std::move(candidate);
  return best;
}

bool spans_decades(const Plot &plot, const unsigned int coordinate)
{
  double lowest = HUGE_VAL, highest = 0.;
  for (const Series &series : plot.series)
    for (const auto &point : series.points)
    {
      lowest = std::fmin(lowest, point[coordinate]);
      highest = std::fmax(highest, point[coordinate]);
    }
  return lowest > 0. && highest > 30. * lowest;
}

/// A curve for each combination of the other names.
Markup plot_card(const SweepResults &sweep, const Abscissa &abscissa, const std::string &title,
                 const Ordinate &ordinate)
{
  Plot plot = {sweep.names[abscissa.name], title, false, false, {}, abscissa.categories};
  bool is_cut = false;
  for (const auto &[values, study] : sweep.runs)
  {
    std::vector<std::string> others;
    for (std::size_t name = 0; name < values.size(); ++name)
      if (name != abscissa.name)
        others.push_back(sweep.names[name].substr(sweep.names[name].rfind('/') + 1) + " = " +
                         values[name]);
    const std::string label = others.empty() ? title : join(others, ", ");

    auto series = std::find_if(plot.series.begin(), plot.series.end(),
                               [&](const Series &each) { return each.label == label; });
    if (series == plot.series.end() && plot.series.size() < n_categorical_colours)
      series = plot.series.insert(series, {label, categorical_colour(plot.series.size()), {}});
    is_cut |= series == plot.series.end();
    if (series != plot.series.end())
      series->points.push_back(
        {abscissa.positions.at(values[abscissa.name]),
         study.cycles.empty() ? NAN : ordinate(study.cycles.back()).value_or(NAN)});
  }

  for (Series &series : plot.series)
    std::stable_sort(series.points.begin(), series.points.end(),
                     [](const auto &a, const auto &b) { return a[0] < b[0]; });
  plot.logarithmic_x = spans_decades(plot, 0);
  plot.logarithmic_y = spans_decades(plot, 1);
  return card(title, draw_plot(plot), is_cut ? "Further curves are in the table only." : "");
}

/// Leaves a gap for a run that did not converge.
template <typename Get>
Ordinate if_converged(const Get get)
{
  return [get](const CycleResults &cycle)
  { return cycle.solve.converged ? std::optional<double>(get(cycle)) : std::nullopt; };
}

/// The first number of each reading that is worth a plot, as the first run with it has it.
std::vector<Number> leading_numbers(const SweepResults &sweep)
{
  std::vector<Number> numbers;
  std::set<std::string> keys;
  for (const SweepRun &run : sweep.runs)
    for (const CycleResults &cycle : run.study.cycles)
      for (const Reading &reading : cycle.record.readings)
        if (!reading.numbers.empty() && reading.numbers.front().prominence > Prominence::minor &&
            reading.role != Reading::Role::ratio && reading.role != Reading::Role::signed_error &&
            keys.insert(reading.key).second)
          numbers.push_back(reading.numbers.front());
  return numbers;
}

Markup plot_cards(const SweepResults &sweep)
{
  using Cycle = const CycleResults &;
  std::vector<std::pair<std::string, Ordinate>> ordinates = {
    {"Iterations", if_converged([](Cycle c) { return c.solve.iterations; })},
    {"Mean rate", if_converged([](Cycle c) { return c.solve.rate; })},
    {"Asymptotic rate", [](Cycle c) { return c.solve.asymptotic_rate; }},
    {"Iteration norm", [](Cycle c) { return c.solve.iteration_norm; }}};
  for (const Number &number : leading_numbers(sweep))
    ordinates.emplace_back(number.meaning,
                           [column = number.column](Cycle c) { return c.record.find(column); });
  ordinates.emplace_back(
    "Seconds for set-up and solve",
    if_converged([](Cycle c) { return c.solve.setup_seconds + c.solve.solve_seconds; }));

  const Abscissa abscissa = choose_abscissa(sweep);
  Markup cards;
  for (const auto &[title, ordinate] : ordinates)
    cards += plot_card(sweep, abscissa, title, ordinate);
  return cards;
}

/// Each under the first run that it holds for.
std::vector<std::string> warnings_of(const SweepResults &sweep)
{
  std::vector<std::string> warnings;
  std::set<std::string> seen;
  for (std::size_t run = 0; run < sweep.runs.size(); ++run)
    for (const std::string &warning : sweep.runs[run].study.warnings())
      if (seen.insert(warning).second)
        warnings.push_back("Run " + std::to_string(run + 1) + ": " + warning);
  return warnings;
}
} // namespace

void write_report(std::ostream &out, const SweepResults &sweep)
{
  const auto finished =
    std::count_if(sweep.runs.begin(), sweep.runs.end(),
                  [](const SweepRun &run) { return run.study.status == StudyStatus::finished; });
  const bool was_stopped =
    sweep.status != StudyStatus::finished && sweep.status != StudyStatus::not_converged;

  Markup body = was_stopped ? "<p class='alert'><b>The sweep is incomplete.</b></p>" : "";
  body += warning_box(warnings_of(sweep));
  body += "<div class='tiles'>" + tile(with_commas(sweep.runs.size()), "runs") +
          tile(with_commas(finished), "of them converged") + "</div>";
  body += section(
    "Runs", card("The last cycle of each run",
                 html_table(prominent_columns(sweep_table(sweep), Prominence::main), "sweep.csv"),
                 "", true));
  if (!sweep.runs.empty() && !sweep.names.empty())
    body += section("Plots", plot_cards(sweep));
  out << page(sweep.case_name, "Sweep over " + join(sweep.names, ", "), body, sweep.parameters);
}
} // namespace hbmg
