#include <hbmg/mesh/simplices/vertex_table.h>

#include <deal.II/base/exceptions.h>

#include <utility>

namespace hbmg::simplices
{
VertexName VertexName::between(const VertexName &a, const VertexName &b)
{
  VertexName middle = {a.corners, {}};
  if (a.corners == b.corners)
  {
    for (unsigned int k = 0; k < 4; ++k)
      middle.weights[k] = (a.weights[k] + b.weights[k]) / 2;
    return middle;
  }

  // Neither list runs out before the merged one is full.
  for (unsigned int k = 0, i = 0, j = 0; k < 4; ++k)
  {
    const unsigned int corner = middle.corners[k] = std::min(a.corners[i], b.corners[j]);
    if (a.corners[i] == corner)
      middle.weights[k] += a.weights[i++];
    if (b.corners[j] == corner)
      middle.weights[k] += b.weights[j++];
    middle.weights[k] /= 2;
  }
  Assert(middle.weights[0] + middle.weights[1] + middle.weights[2] + middle.weights[3] == whole,
         dealii::ExcInternalError());
  return middle;
}

std::uint32_t VertexTable::hash_of(const VertexName &name)
{
  std::uint64_t hash = 0;
  for (unsigned int k = 0; k < 4; ++k)
    hash = scramble(hash + name.weights[k] + name.corners[k]);
  return hash;
}

std::size_t VertexTable::bucket_of(const VertexName &name, const std::uint32_t hash) const
{
  const std::size_t mask = buckets.size() - 1;
  std::size_t place = hash & mask;
  while (buckets[place].vertex != no_vertex &&
         !(buckets[place].hash == hash && vertices[buckets[place].vertex].name == name))
    place = (place + 1) & mask;
  return place;
}

void VertexTable::reserve(const std::size_t count)
{
  vertices.reserve(count);
  rehash(count);
}

void VertexTable::rehash(const std::size_t count)
{
  std::size_t n_buckets = buckets.size();
  while (n_buckets < 2 * count)
    n_buckets *= 2;
  if (n_buckets == buckets.size())
    return;
  for (const Bucket &bucket : std::exchange(buckets, Buffer<Bucket>(n_buckets, Bucket())))
    if (bucket.vertex != no_vertex)
      buckets[bucket_of(vertices[bucket.vertex].name, bucket.hash)] = bucket;
}

template <typename MakeVertex>
unsigned int VertexTable::find_or_add(const VertexName &name, const MakeVertex &make_vertex)
{
  const std::uint32_t hash = hash_of(name);
  Bucket &bucket = buckets[bucket_of(name, hash)];
  if (bucket.vertex != no_vertex)
    return bucket.vertex;
  bucket = {static_cast<unsigned int>(vertices.size()), hash};
  vertices.push_back(make_vertex());
  rehash(vertices.size());
  return vertices.size() - 1;
}

unsigned int VertexTable::add(const VertexName &name, const Coordinates &position)
{
  return find_or_add(name, [&] { return Vertex{name, position, {no_vertex, no_vertex}}; });
}

unsigned int VertexTable::midpoint(const unsigned int a, const unsigned int b)
{
  const VertexName name = VertexName::between(vertices[a].name, vertices[b].name);
  return find_or_add(
    name,
    [&] {
      return Vertex{name, position_between(vertices[a], vertices[b], name), {a, b}};
    });
}

Face VertexTable::unrefined_part(const Face &part) const
{
  Face around;
  auto *end = around.vertices.begin();
  for (unsigned int i = 0; i < part.size(); ++i)
    for (const unsigned int corner : vertices[part.vertices[i]].name.corners)
      if (corner != no_vertex && std::find(around.vertices.begin(), end, corner) == end)
        *end++ = corner;
  return around;
}

Coordinates VertexTable::position_between(const unsigned int a, const unsigned int b) const
{
  return position_between(vertices[a], vertices[b],
                          VertexName::between(vertices[a].name, vertices[b].name));
}

Coordinates VertexTable::position_between(const Vertex &a, const Vertex &b,
                                          const VertexName &name) const
{
  unsigned int n_corners = 0, n_touched = 0;
  for (; n_corners < 4 && name.corners[n_corners] != no_vertex; ++n_corners)
    n_touched += curved->is_touched[name.corners[n_corners]] ? 1 : 0;
  Coordinates position = geometry::midpoint(a.position, b.position);
  if (n_touched < 2)
    return position;

  const Surface *const surface = curved->find(CurvedParts::key_of(name.corners.data(), n_corners));
  if (surface != nullptr)
    position = a.name < b.name ? surface->halfway(a.position, b.position)
                               : surface->halfway(b.position, a.position);

  // What the quadratic cell adds to the middle of a chord. It depends on the difference of the
  // ends.
  std::array<double, 4> steps = {};
  for (unsigned int i = 0; i < n_corners; ++i)
    steps[i] =
      double(std::int64_t(a.name.weight_of(name.corners[i]) - b.name.weight_of(name.corners[i]))) /
      VertexName::whole;
  for (unsigned int i = 0; i < n_corners; ++i)
    for (unsigned int j = 0; j < i; ++j)
      if (const auto found =
            curved->bulges.find(CurvedParts::key_of(name.corners[i], name.corners[j]));
          found != curved->bulges.end())
      {
        const CurvedParts::Bulge &bulge = found->second;
        position = geometry::shifted(
          position, -steps[i] * steps[j],
          geometry::shifted(bulge.to_make_room, surface == nullptr ? 1. : 0., bulge.by_surface));
      }
  return position;
}
} // namespace hbmg::simplices
