#include <hbmg/sparse/cuthill_mckee.h>
#include <hbmg/sparse/direct_solver.h>
#include <hbmg/sparse/inspection.h>
#include <hbmg/sparse/operations.h>
#include <hbmg/sparse/sliced_rows.h>
#include <hbmg/sparse/triple_product.h>

#include "model_problems.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace hbmg::testing
{
TEST(Sparse, triple_product_equals_the_dense_one)
{
  for (unsigned int seed = 0; seed < 6; ++seed)
  {
    const Partition fine = uneven_partition(40, seed % 2 == 0);
    const Partition coarse = uneven_partition(13).grouped(1 + seed % 3);
    const Matrix a = random_matrix(fine, fine, 4, seed);
    const Matrix p = random_matrix(fine, coarse, 2, seed + 10);
    const Matrix q = random_matrix(fine, coarse, 3, seed + 20);
    const Dense expected = product(transposed(gather(q)), product(gather(a), gather(p)));
    EXPECT_LT(distance(gather(TripleProduct(q, p).compute(a, /*will_repeat=*/false)), expected),
              1e-14);
  }
}

TEST(Sparse, products_and_transposes_equal_the_dense_ones)
{
  const Partition rows = uneven_partition(31, true);
  const Partition columns = uneven_partition(17);
  const Matrix a = random_matrix(rows, columns, 4, 1);
  const Dense dense = gather(a);
  const Values x = random_values(17, 2);
  const Values y = random_values(31, 3);

  EXPECT_LT(distance(gather(a.times(owned_part(x, columns)), rows), product(dense, x)), 1e-14);
  EXPECT_LT(distance(gather(a.transpose_times(owned_part(y, rows)), columns),
                     product(transposed(dense), y)),
            1e-14);
  EXPECT_EQ(gather(transpose(a)), transposed(dense));
}

TEST(Sparse, mirrored_values_are_those_of_the_transpose)
{
  const Partition rows = uneven_partition(20);
  const Matrix a = random_matrix(rows, rows, 8, 4);
  const Dense dense = gather(a);
  for (const MatrixEntry &entry : a.with_values(mirrored_values(a)).entries())
    EXPECT_EQ(entry.value, dense[entry.column][entry.row]);
}

TEST(Sparse, mirrored_values_on_a_symmetric_pattern_are_those_of_the_transpose)
{
  const Partition rows = uneven_partition(40);
  std::vector<MatrixEntry> entries = random_matrix(rows, rows, 5, 7).entries();
  for (std::size_t k = 0, n = entries.size(); k < n; ++k)
    entries.push_back({entries[k].column, entries[k].row, 0.3 * entries[k].value});
  const Matrix a = assemble(rows, rows, entries);
  EXPECT_EQ(gather(a.with_values(mirrored_values(a))), transposed(gather(a)));
}

TEST(Sparse, mirrored_values_of_a_few_rows_are_those_of_all)
{
  const Partition rows = uneven_partition(300, true);
  const Matrix matrix = random_matrix(rows, rows, 40, 1, 1.);
  std::vector<int> few;
  for (int i = 0; i < rows.n_owned(); i += 20)
    few.push_back(i);
  const Buffer<double> of_all = mirrored_values(matrix), of_few = mirrored_values(matrix, few);
  for (const int i : few)
    for (int k = matrix.rows().starts[i]; k < matrix.rows().starts[i + 1]; ++k)
      EXPECT_EQ(of_few[k], of_all[k]);
}

TEST(Sparse, direct_solver_equals_gaussian_elimination)
{
  const Partition rows = uneven_partition(30, true);
  const Matrix a = random_matrix(rows, rows, 5, 5, 2.);
  const Dense dense = gather(a);
  const Values b = random_values(30, 6);
  const DirectSolver solver(a);
  for (const bool transpose : {false, true})
  {
    Values x = owned_part(b, rows);
    solver.solve(x.data(), x.data(), transpose);
    EXPECT_LT(distance(gather(x, rows), solve(transpose ? transposed(dense) : dense, b)), 1e-12);
  }
}

TEST(Sparse, direct_solver_takes_consistent_neumann_problems)
{
  GridEquation equation;
  equation.wind = {3., -1.};
  equation.dirichlet = false;
  const Matrix advective = grid_problem(3, equation).matrix;
  const Partition &rows = advective.row_partition();
  for (const Matrix &a : {advective, transpose(advective)})
  {
    const Values b = a.times(owned_part(random_values(rows.size(), 1), rows));
    Values x(b.size());
    DirectSolver(a).solve(x.data(), b.data());
    EXPECT_LT(distance(gather(a.times(x), rows), gather(b, rows)), 1e-12);
  }
}

TEST(Sparse, one_unsymmetric_entry_is_found_anywhere)
{
  const Partition rows = uneven_partition(100000);
  std::vector<MatrixEntry> entries;
  for (GlobalIndex i = rows.begin(); rows.owns(i); ++i)
  {
    const GlobalIndex next = (i + 1) % rows.size();
    entries.insert(entries.end(), {{i, i, 3.}, {i, next, -1.}, {next, i, -1.}});
  }
  const Matrix ring = assemble(rows, rows, entries);
  EXPECT_TRUE(is_symmetric(ring));

  // Inside a rank, across each border in both directions, and without a mirrored entry.
  std::vector<MatrixEntry> faults = {{12345, 12346, 1e-8}, {17, 99000, 1e-8}};
  for (const GlobalIndex first : rows.communicator().gather_all({rows.begin()}))
  {
    const GlobalIndex before = (first + rows.size() - 1) % rows.size();
    faults.insert(faults.end(), {{first, before, 1e-8}, {before, first, 1e-8}});
  }
  for (const MatrixEntry &fault : faults)
    EXPECT_FALSE(is_symmetric(plus(ring, {fault}))) << fault.row << ", " << fault.column;
}

TEST(Sparse, cuthill_mckee_is_a_permutation_of_any_graph)
{
  for (unsigned int seed = 0; seed < 5; ++seed)
  {
    const Partition rows = uneven_partition(50, true);
    const Buffer<int> order = reverse_cuthill_mckee(random_matrix(rows, rows, seed, seed, 1.));
    std::vector<int> all(rows.n_owned());
    std::iota(all.begin(), all.end(), 0);
    EXPECT_TRUE(std::is_permutation(order.begin(), order.end(), all.begin(), all.end()));
  }
}

template <typename Number>
SlicedRows<Number> slice_up(const RowsView &view, const Remainders remainders)
{
  SlicedRows<Number> sliced(view.n_rows, remainders);
  for (int i = 0; i < view.n_rows; ++i)
    sliced.append_row(view.length(i),
                      [&](const auto &add)
                      {
                        for (int k = view.starts[i]; k < view.starts[i + 1]; ++k)
                          add(view.columns[k], view.values[k]);
                      });
  sliced.finish();
  return sliced;
}

template <typename Number>
void expect_sliced_product_is_the_plain_one(const int n_columns)
{
  const Matrix a =
    random_matrix(Partition(Communicator(), 45), Partition(Communicator(), n_columns), 6, 8);
  const RowsView &view = a.rows();
  const auto sliced = slice_up<Number>(view, Remainders::discard);

  const Values x = random_values(n_columns, 9);
  std::vector<Number> input(x.begin(), x.end());
  input.resize(x.size() + sliced.window);
  std::vector<Number> y(sliced.padded_size());
  sliced.multiply(y.data(), input.data());
  EXPECT_LT(distance(Values(y.begin(), y.begin() + view.n_rows), a.times(x)),
            10 * std::numeric_limits<Number>::epsilon());
}

TEST(Sparse, sliced_products_equal_the_plain_one)
{
  for (const int n_columns : {12, 40, 200000})
  {
    expect_sliced_product_is_the_plain_one<float>(n_columns);
    expect_sliced_product_is_the_plain_one<double>(n_columns);
  }
}

TEST(Sparse, remainders_make_a_sliced_product_precise)
{
  for (const int n_columns : {12, 4000})
  {
    const Matrix a =
      random_matrix(Partition(Communicator(), 48), Partition(Communicator(), n_columns), 6, 8);
    const auto sliced = slice_up<float>(a.rows(), Remainders::keep);

    std::vector<float> x(n_columns + sliced.window);
    std::iota(x.begin(), x.end(), -20.F);
    Values y;
    for (int s = 0; s < 48 / sliced.slice; ++s)
      for (const double sum : sliced.precise_slice_product(s, x.data()))
        y.push_back(sum);
    EXPECT_LT(distance(y, a.times(Values(x.begin(), x.begin() + n_columns))), 1e-14);
  }
}

TEST(Sparse, sliced_rows_stay_compact_where_regular_and_scattered_rows_alternate)
{
  constexpr int n = 4000;
  const Values random = random_values(5 * n, 3);
  LocalRows rows;
  for (int i = 0; i < n; ++i)
  {
    const bool is_scattered = i / 500 % 2 != 0;
    for (int k = 0; k < (is_scattered ? 3 + i % 3 : 5); ++k)
      rows.add(k * n + (is_scattered ? int(0.5 * n * (1. + random[5 * i + k])) : i), random[i] + k);
    rows.end_row();
  }
  auto sliced = slice_up<double>(rows.view(), Remainders::discard);
  EXPECT_LT(sliced.memory_bytes(), 14 * rows.columns.size());

  for (int i = 0; i < n; ++i)
  {
    int k = rows.starts[i];
    sliced.for_each_in_row(i,
                           [&](const int j, const double value)
                           {
                             EXPECT_EQ(std::pair(j, value),
                                       std::pair(rows.columns[k], rows.values[k]));
                             EXPECT_EQ(*sliced.find(i, j), rows.values[k++]);
                           });
    EXPECT_EQ(k, rows.starts[i + 1]);
  }
}

TEST(Sparse, small_levels_move_to_fewer_ranks)
{
  const Partition large = uneven_partition(1000000);
  EXPECT_TRUE(large.on_fewer_ranks_if_small() == large);
  const Partition small = uneven_partition(100);
  const Partition gathered = small.on_fewer_ranks_if_small();
  EXPECT_EQ(gathered.n_owners(), 1U);
  const Values values = random_values(100, 1);
  EXPECT_EQ(repartition(owned_part(values, small), small, gathered), owned_part(values, gathered));
}
} // namespace hbmg::testing
