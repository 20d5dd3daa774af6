#pragma once

#include <hbmg/case/case_parameters.h>
#include <hbmg/postprocess/requests.h>

namespace hbmg
{
/// What Refinement/Goal names among these probes and the case's boundaries. Throws EntryError.
std::optional<Goal> find_goal(const CaseParameters &parameters,
                              const std::vector<Coordinates> &probes);
} // namespace hbmg
