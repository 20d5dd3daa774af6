#include <hbmg/mesh/remeshing/remesher.h>
#include <hbmg/mesh/remeshing/triangles.h>

namespace hbmg::remeshing
{
namespace
{
/// Passes over the triangles, until their edges are about as long as the metric asks. Each looks
/// only at what has changed since the last of its kind began.
class Sweeps
{
public:
  using Side = Triangles::Side;

  explicit Sweeps(Triangles &mesh) : mesh(mesh) {}

  void run()
  {
    // Sizes halve in a sweep, so this is far more than any metric needs.
    constexpr unsigned int most_sweeps = 100;
    unsigned int n_before = none;
    for (unsigned int sweep = 0; sweep < most_sweeps; ++sweep)
    {
      unsigned int n_changed = collapse_short_edges();
      swap_edges();
      n_changed += split_long_edges();
      swap_edges();
      move_vertices();
      // In the end a few edges go to and fro.
      const bool has_settled = n_changed > 0.8 * std::exchange(n_before, n_changed) &&
                               20 * n_changed < mesh.n_vertices() &&
                               longest_split < 2. * Triangles::longest;
      if (n_changed == 0 || has_settled)
        break;
    }
    swap_edges();
    move_vertices();
  }

private:
  /// Calls `change(triangle)`, and returns how often that says yes.
  template <typename Change>
  unsigned int for_triangles_changed_since(unsigned int &last_pass, const Change &change)
  {
    const unsigned int since = std::exchange(last_pass, ++mesh.clock), n = mesh.n_triangles();
    const auto is_new = [&](const Side side) { return mesh.time_of(mesh.start_of(side)) >= since; };
    unsigned int count = 0;
    for (unsigned int t = 0; t < n; ++t)
      if (!mesh.is_gone(t) && (is_new(3 * t) || is_new(3 * t + 1) || is_new(3 * t + 2)))
        count += change(t) ? 1 : 0;
    return count;
  }

  unsigned int collapse_short_edges()
  {
    return for_triangles_changed_since(last_collapses,
                                       [this](const unsigned int t)
                                       {
                                         for (Side side = 3 * t; side < 3 * t + 3; ++side)
                                           if (side < mesh.twin_of(side) &&
                                               mesh.length(side) < Triangles::shortest &&
                                               mesh.collapse(side))
                                             return true;
                                         return false;
                                       });
  }

  /// Each swap improves the worse of its triangles, so this ends.
  void swap_edges()
  {
    std::vector<unsigned int> waiting;
    for_triangles_changed_since(last_swaps,
                                [&](const unsigned int first)
                                {
                                  for (waiting = {first}; !waiting.empty();)
                                  {
                                    const unsigned int t = waiting.back();
                                    waiting.pop_back();
                                    if (const unsigned int other = mesh.swap_an_edge(t);
                                        other != none)
                                      waiting.insert(waiting.end(), {t, other});
                                  }
                                  return false;
                                });
  }

  /// A triangle's longest goes first, but for a curved one, whose bulge is in the way of the
  /// others.
  unsigned int split_long_edges()
  {
    longest_split = 0.;
    return for_triangles_changed_since(
      last_splits,
      [this](const unsigned int t)
      {
        std::array<std::tuple<bool, double, Side>, 3> candidates;
        for (Side side = 3 * t; side < 3 * t + 3; ++side)
        {
          const double length = mesh.length(side);
          candidates[side % 3] = {length > Triangles::longest && mesh.is_curved(side), length,
                                  side};
        }
        const auto [is_urgent, length, side] =
          *std::max_element(candidates.begin(), candidates.end());
        if (length <= Triangles::longest || !(mesh.split(side) || split_curve_beside(side)))
          return false;
        longest_split = std::max(longest_split, length);
        return true;
      });
  }

  bool split_curve_beside(const Side side)
  {
    for (const Side own : {side, mesh.twin_of(side)})
      if (own != none)
        for (const Side other : {Triangles::next(own), Triangles::previous(own)})
          if (mesh.is_curved(other) && mesh.length(other) > 0.25 && mesh.split(other))
            return true;
    return false;
  }

  void move_vertices()
  {
    const unsigned int since = std::exchange(last_moves, ++mesh.clock);
    for (unsigned int v = 0; v < mesh.n_vertices(); ++v)
      if (mesh.time_of(v) >= since)
        mesh.move(v);
  }

  Triangles &mesh;
  /// In the last pass that split edges.
  double longest_split = 0.;
  /// When the last pass of each kind began.
  unsigned int last_collapses = 0;
  unsigned int last_swaps = 0;
  unsigned int last_splits = 0;
  unsigned int last_moves = 0;
};

class TriangleRemesher final : public Remesher<2>
{
public:
  explicit TriangleRemesher(FirstMesh first) : outline(first) { take(std::move(first.mesh)); }

  void adapt(const std::vector<Metric<2>> &metric) override
  {
    Triangles triangles(present, outline.curves, outline.berths, metric);
    Sweeps(triangles).run();
    take(triangles.to_mesh(outline.berths));
  }

private:
  void take(WholeMesh mesh)
  {
    present = std::move(mesh);
    std::vector<Berth> ordered;
    for (const unsigned int vertex : present.order_along_curve())
      ordered.push_back(outline.berths[vertex]);
    outline.berths = std::move(ordered);
  }

  Outline outline;
};
} // namespace

template <>
std::unique_ptr<Remesher<2>> Remesher<2>::create(FirstMesh first)
{
  return std::make_unique<TriangleRemesher>(std::move(first));
}
} // namespace hbmg::remeshing
