#include <hbmg/postprocess/quantity.h>

namespace hbmg
{
Quantity estimate_quantity()
{
  return Quantity(
    [](const auto &state, Record &record)
    {
      record.add_error({"estimate", "estimate", "error estimate", state.estimate.total},
                       {"estimate_order", state.discrete.space.element.degree});
    });
}
} // namespace hbmg
