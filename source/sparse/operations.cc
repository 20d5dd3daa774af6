#include <hbmg/sparse/operations.h>

#include <deal.II/base/exceptions.h>

#include <algorithm>
#include <numeric>
#include <tuple>

namespace hbmg
{
namespace
{
/// Fills in the entries of the ghost columns whose mirror images are stored.
void mirror_across_ranks(const Matrix &matrix, Buffer<double> &mirrored)
{
  const RowsView &rows = matrix.rows();
  const Partition &partition = matrix.row_partition();
  Mail<MatrixEntry> outgoing;
  for (int i = 0; i < rows.n_rows && !matrix.ghosts().empty(); ++i)
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      if (rows.columns[k] >= rows.n_rows)
      {
        const GlobalIndex column = matrix.global_column(rows.columns[k]);
        outgoing[partition.owner(column)].push_back(
          {column, partition.begin() + i, rows.values[k]});
      }
  for (const auto &[sender, letter] : matrix.communicator().exchange(std::move(outgoing)))
    for (const MatrixEntry &entry : letter)
    {
      const int i = static_cast<int>(entry.row - partition.begin());
      for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
        if (matrix.global_column(rows.columns[k]) == entry.column)
          mirrored[k] = entry.value;
    }
}

/// Where the pattern is symmetric and the columns ascend, a cursor in each row meets the mirror
/// images in turn. Returns false as soon as it does not.
bool mirror_in_step(const RowsView &rows, Buffer<double> &mirrored)
{
  Buffer<int> cursors(rows.starts, rows.starts + rows.n_rows);
  for (int i = 0; i < rows.n_rows; ++i)
    for (int k = cursors[i], end = rows.starts[i + 1]; k < end; ++k)
    {
      const int j = rows.columns[k];
      if (j >= rows.n_rows)
      {
        mirrored[k] = 0.;
        continue;
      }
      const int image = cursors[j]++;
      if (j < i || image >= rows.starts[j + 1] || rows.columns[image] != i)
        return false;
      mirrored[k] = rows.values[image];
      mirrored[image] = rows.values[k];
    }
  return true;
}

void mirror_by_transposing(const RowsView &rows, const int n_columns, Buffer<double> &mirrored)
{
  const LocalRows transposed = transpose_locally(rows, n_columns);
  Buffer<double> column(n_columns, 0.);
  for (int i = 0; i < rows.n_rows; ++i)
  {
    for (int k = transposed.starts[i]; k < transposed.starts[i + 1]; ++k)
      column[transposed.columns[k]] = transposed.values[k];
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      mirrored[k] = column[rows.columns[k]];
    for (int k = transposed.starts[i]; k < transposed.starts[i + 1]; ++k)
      column[transposed.columns[k]] = 0.;
  }
}
} // namespace

Matrix assemble(const Partition &rows, const Partition &columns,
                const std::vector<MatrixEntry> &entries)
{
  Mail<MatrixEntry> outgoing;
  std::vector<MatrixEntry> owned;
  for (const MatrixEntry &entry : entries)
    (rows.owns(entry.row) ? owned : outgoing[rows.owner(entry.row)]).push_back(entry);
  for (const auto &[sender, letter] : rows.communicator().exchange(std::move(outgoing)))
    owned.insert(owned.end(), letter.begin(), letter.end());
  std::stable_sort(owned.begin(), owned.end(),
                   [](const MatrixEntry &a, const MatrixEntry &b)
                   { return std::tie(a.row, a.column) < std::tie(b.row, b.column); });

  ColumnNumbering numbering(columns);
  LocalRows local;
  auto entry = owned.begin();
  for (GlobalIndex row = rows.begin(); row < rows.begin() + rows.n_owned(); ++row)
  {
    for (GlobalIndex previous = -1; entry != owned.end() && entry->row == row; ++entry)
    {
      if (entry->column == previous)
        local.values.back() += entry->value;
      else
        local.add(numbering.local(entry->column), entry->value);
      previous = entry->column;
    }
    local.end_row();
  }
  return {rows, columns, std::move(local), numbering.ghosts()};
}

Matrix move_rows(const Matrix &matrix, const Partition &rows)
{
  AssertDimension(rows.size(), matrix.row_partition().size());
  if (rows == matrix.row_partition())
    return matrix;
  return assemble(rows, matrix.column_partition(), matrix.entries());
}

Matrix transpose(const Matrix &matrix)
{
  std::vector<MatrixEntry> entries = matrix.entries();
  for (MatrixEntry &entry : entries)
    std::swap(entry.row, entry.column);
  return assemble(matrix.column_partition(), matrix.row_partition(), entries);
}

LocalRows transpose_locally(const RowsView &rows, const int n_columns)
{
  LocalRows result;
  result.starts.assign(n_columns + 2, 0);
  result.columns.resize(rows.n_entries());
  result.values.resize(rows.n_entries());

  // Counted two places ahead, the insertion cursors end up as the row starts.
  int *const starts = result.starts.data();
  for (int k = 0; k < rows.n_entries(); ++k)
    ++starts[rows.columns[k] + 2];
  std::partial_sum(starts, starts + n_columns + 2, starts);
  for (int i = 0; i < rows.n_rows; ++i)
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
    {
      const int place = starts[rows.columns[k] + 1]++;
      result.columns[place] = i;
      result.values[place] = rows.values[k];
    }
  result.starts.pop_back();
  return result;
}

Buffer<double> diagonal_of(const Matrix &matrix)
{
  Assert(matrix.row_partition() == matrix.column_partition(),
         dealii::ExcMessage("The matrix must be square."));
  const RowsView &rows = matrix.rows();
  Buffer<double> diagonal(rows.n_rows, 0.);
  for (int i = 0; i < rows.n_rows; ++i)
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      if (rows.columns[k] == i)
        diagonal[i] = rows.values[k];
  return diagonal;
}

Buffer<double> mirrored_values(const Matrix &matrix)
{
  Assert(matrix.row_partition() == matrix.column_partition(),
         dealii::ExcMessage("The matrix must be square."));
  const RowsView &rows = matrix.rows();
  Buffer<double> mirrored(rows.n_entries());
  if (!mirror_in_step(rows, mirrored))
    mirror_by_transposing(rows, matrix.n_local_columns(), mirrored);
  mirror_across_ranks(matrix, mirrored);
  return mirrored;
}

Buffer<double> mirrored_values(const Matrix &matrix, const std::vector<int> &wanted_rows)
{
  // Each mirrored entry takes a search through a row, which pays for few rows only.
  const RowsView &rows = matrix.rows();
  if (8 * wanted_rows.size() > std::size_t(rows.n_rows))
    return mirrored_values(matrix);

  Buffer<double> mirrored(rows.n_entries());
  for (const int i : wanted_rows)
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      mirrored[k] = rows.columns[k] < rows.n_rows ? rows.value_at(rows.columns[k], i) : 0.;
  mirror_across_ranks(matrix, mirrored);
  return mirrored;
}

Matrix diagonal_block(const Matrix &matrix, const std::vector<char> &chosen)
{
  AssertDimension(chosen.size(), matrix.n_rows());
  const std::vector<char> in_block = matrix.with_ghosts(chosen);
  const RowsView &rows = matrix.rows();
  Buffer<double> values(rows.n_entries());
  for (int i = 0; i < rows.n_rows; ++i)
    for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
    {
      const int j = rows.columns[k];
      values[k] = j == i || (in_block[i] != 0 && in_block[j] != 0) ? rows.values[k] : 0.;
    }
  return matrix.with_values(std::move(values));
}

Buffer<double> symmetric_part(const Matrix &matrix)
{
  const RowsView &rows = matrix.rows();
  Buffer<double> values = mirrored_values(matrix);
  for (int k = 0; k < rows.n_entries(); ++k)
    values[k] = (values[k] + rows.values[k]) / 2.;
  return values;
}
} // namespace hbmg
