#pragma once

#include <hbmg/case/case_parameters.h>
#include <hbmg/input/input_error.h>

namespace hbmg
{
/// A mistake for each entry that does not go with the degree or the strategy, on any mesh.
std::vector<EntryError> find_conflicts(const CaseParameters &parameters);
} // namespace hbmg
