#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace hbmg::remeshing
{
/// Mmg's program for a dimension, if it is on the PATH. Its library cannot be linked beside
/// deal.II, since the two need different builds of Scotch.
std::optional<std::filesystem::path> find_mmg(unsigned int dimension);

/// One call of that program, in a temporary directory that lasts as long as this object.
class MmgRun
{
public:
  /// Both throw std::runtime_error.
  MmgRun();
  MmgRun(const MmgRun &) = delete;
  ~MmgRun();

  /// Without a shell. A failure's message ends with the program's last words.
  void execute(unsigned int dimension, std::vector<std::string> arguments) const;

  std::string file(const char *name) const { return (directory / name).string(); }

private:
  std::filesystem::path directory;
};
} // namespace hbmg::remeshing
