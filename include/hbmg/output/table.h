#pragma once

#include <hbmg/postprocess/record.h>

#include <functional>
#include <iosfwd>
#include <string>
#include <variant>
#include <vector>

namespace hbmg
{
/// How people like to read a column. CSV carries full precision regardless.
enum class Notation
{
  text,
  count,
  /// 0.241140
  general,
  /// 0.2411400173
  precise,
  /// 1.23e-04
  scientific,
  /// 1.98
  two_decimals,
  /// 0.352
  three_decimals
};

struct Column
{
  /// As in summary.json: "l2_error".
  std::string name;
  Notation notation;
  Prominence prominence = Prominence::main;
};

/// std::monostate where the column does not apply.
using TableCell = std::variant<std::monostate, double, std::string>;

struct Table
{
  std::vector<Column> columns;
  std::vector<std::vector<TableCell>> rows;

  /// The columns for which `keep` is true of their position.
  Table select(const std::function<bool(std::size_t)> &keep) const;
};

/// Rounded for reading, not escaped; empty for a cell that does not apply.
std::string format_cell(const TableCell &cell, Notation notation);

/// RFC 4180, with a header row.
void write_csv(std::ostream &out, const Table &table);

/// A tabular environment that needs no package.
void write_latex(std::ostream &out, const Table &table);

/// Aligned columns for a terminal.
void write_aligned(std::ostream &out, const Table &table);
} // namespace hbmg
