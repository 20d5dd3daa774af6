#include <hbmg/input/strings.h>
#include <hbmg/output/latex_text.h>
#include <hbmg/output/table.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <map>
#include <ostream>

namespace hbmg
{
namespace
{
using Row = std::vector<std::string>;

std::string format_number(const double number, const Notation notation)
{
  if (std::isnan(number))
    return "nan";

  std::array<char, 32> text;
  if (notation == Notation::count || notation == Notation::text)
    return to_text(number);
  if (notation == Notation::general || notation == Notation::precise)
    std::snprintf(text.data(), text.size(), "%.*g", notation == Notation::general ? 6 : 10, number);
  else if (notation == Notation::scientific || std::abs(number) >= 1e5 ||
           (notation == Notation::three_decimals && number != 0. && std::abs(number) < 5e-3))
    std::snprintf(text.data(), text.size(), "%.2e", number);
  else
    std::snprintf(text.data(), text.size(), "%.*f", notation == Notation::two_decimals ? 2 : 3,
                  number);
  return text.data();
}

/// A spreadsheet would run text such as =cmd() as a formula; a leading apostrophe keeps it text.
std::string csv_text(std::string text)
{
  if (text.find_first_of("=+-@\t\r") == 0 && !to_number(text))
    text.insert(0, "'");
  if (text.find_first_of(",\"\n\r") == std::string::npos)
    return text;
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string csv_cell(const TableCell &cell, Notation)
{
  if (const double *const number = std::get_if<double>(&cell))
    return format_number(*number, Notation::text);
  return csv_text(format_cell(cell, Notation::text));
}

std::string latex_cell(const TableCell &cell, const Notation notation)
{
  const std::string text = format_cell(cell, notation);
  const double *const number = std::get_if<double>(&cell);
  if (number == nullptr || !std::isfinite(*number))
    return text.empty() ? "--" : latex_text(text);

  const std::size_t e = text.find('e');
  if (e == std::string::npos)
    return '$' + text + '$';
  return '$' + text.substr(0, e) + " \\cdot 10^{" + std::to_string(std::stoi(text.substr(e + 1))) +
         "}$";
}

std::string latex_heading(const std::string &name)
{
  static const std::map<std::string, std::string> headings = {
    {"dofs", "unknowns"},  {"l2_error", "$\\|u - u_h\\|_{L^2}$"},
    {"l2_order", "order"}, {"h1_error", "$|u - u_h|_{H^1}$"},
    {"h1_order", "order"}, {"estimate_order", "order"}};
  const auto heading = headings.find(name);
  return heading != headings.end() ? heading->second : latex_text(replace_all(name, "_", " "));
}

/// The header, then the rows.
std::vector<Row> to_strings(const Table &table,
                            const std::function<std::string(const std::string &)> &heading,
                            std::string (*const format)(const TableCell &, Notation))
{
  std::vector<Row> rows(table.rows.size() + 1);
  for (std::size_t j = 0; j < table.columns.size(); ++j)
  {
    rows[0].push_back(heading(table.columns[j].name));
    for (std::size_t i = 0; i < table.rows.size(); ++i)
      rows[i + 1].push_back(format(table.rows[i][j], table.columns[j].notation));
  }
  return rows;
}

std::size_t count_characters(const std::string &text)
{
  return std::count_if(text.begin(), text.end(), [](const char c) { return (c & 0xC0) != 0x80; });
}

/// Pads text on the right and numbers on the left.
void align(std::vector<Row> &rows, const std::vector<Column> &columns)
{
  for (std::size_t j = 0; j < columns.size(); ++j)
  {
    std::size_t width = 0;
    for (const Row &row : rows)
      width = std::max(width, count_characters(row[j]));
    for (Row &row : rows)
      row[j].insert(columns[j].notation == Notation::text ? row[j].size() : 0,
                    width - count_characters(row[j]), ' ');
  }
}
} // namespace

Table Table::select(const std::function<bool(std::size_t)> &keep) const
{
  Table result;
  result.rows.resize(rows.size());
  for (std::size_t j = 0; j < columns.size(); ++j)
    if (keep(j))
    {
      result.columns.push_back(columns[j]);
      for (std::size_t i = 0; i < rows.size(); ++i)
        result.rows[i].push_back(rows[i][j]);
    }
  return result;
}

std::string format_cell(const TableCell &cell, const Notation notation)
{
  if (const double *const number = std::get_if<double>(&cell))
    return format_number(*number, notation);
  const std::string *const text = std::get_if<std::string>(&cell);
  return text != nullptr ? *text : "";
}

void write_csv(std::ostream &out, const Table &table)
{
  for (const Row &row : to_strings(table, csv_text, csv_cell))
    out << join(row, ",") << '\n';
}

void write_latex(std::ostream &out, const Table &table)
{
  std::vector<Row> rows = to_strings(table, latex_heading, latex_cell);
  align(rows, table.columns);

  out << "\\begin{tabular}{";
  for (const Column &column : table.columns)
    out << (column.notation == Notation::text ? 'l' : 'r');
  out << "}\n\\hline\n";
  for (std::size_t i = 0; i < rows.size(); ++i)
    out << join(rows[i], " & ") << " \\\\\n" << (i == 0 ? "\\hline\n" : "");
  out << "\\hline\n\\end{tabular}\n";
}

void write_aligned(std::ostream &out, const Table &table)
{
  std::vector<Row> rows = to_strings(
    table, [](const std::string &name) { return name; }, format_cell);
  align(rows, table.columns);
  for (const Row &row : rows)
  {
    const std::string line = join(row, "  ");
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
}
} // namespace hbmg
