#pragma once

#include <hbmg/fields/field_source.h>

namespace hbmg
{
/// With all the variables that the field may use. Throws EntryError.
Expression expression_of(const FieldDefinition &definition);
} // namespace hbmg
