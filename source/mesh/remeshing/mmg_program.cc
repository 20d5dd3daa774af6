#include <hbmg/input/strings.h>
#include <hbmg/mesh/remeshing/mmg_program.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

namespace hbmg::remeshing
{
namespace
{
std::string mmg_name(const unsigned int dimension)
{
  return "mmg" + std::to_string(dimension) + "d_O3";
}

std::string last_lines(const std::string &path)
{
  constexpr std::size_t count = 3;
  std::vector<std::string> lines;
  std::ifstream in(path);
  for (std::string line; std::getline(in, line);)
    if (!trim(line).empty())
      lines.push_back(in_quotes(trim(line)));
  lines.erase(lines.begin(), lines.end() - std::min(count, lines.size()));
  return lines.empty() ? "" : " It ended with: " + join(lines, " ") + ".";
}
} // namespace

std::optional<std::filesystem::path> find_mmg(const unsigned int dimension)
{
  const char *const path = std::getenv("PATH");
  std::istringstream directories(path != nullptr ? path : "");
  for (std::string directory; std::getline(directories, directory, ':');)
  {
    const std::filesystem::path program = std::filesystem::path(directory) / mmg_name(dimension);
    if (std::error_code error; !directory.empty() &&
                               std::filesystem::is_regular_file(program, error) &&
                               access(program.c_str(), X_OK) == 0)
      return program;
  }
  return std::nullopt;
}

MmgRun::MmgRun()
{
  std::error_code error;
  std::string name = (std::filesystem::temp_directory_path(error) / "hbmg-mmg-XXXXXX").string();
  if (error || mkdtemp(name.data()) == nullptr)
    throw std::runtime_error("There is no temporary directory for Mmg: " +
                             (error ? error.message() : std::strerror(errno)) +
                             ". Set TMPDIR to one that can be written.");
  directory = name;
}

MmgRun::~MmgRun()
{
  std::error_code ignored;
  std::filesystem::remove_all(directory, ignored);
}

void MmgRun::execute(const unsigned int dimension, std::vector<std::string> arguments) const
{
  arguments.insert(arguments.begin(), find_mmg(dimension).value_or(mmg_name(dimension)).string());
  std::vector<char *> words(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i)
    words[i] = arguments[i].data();

  const std::string log = file("log");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawn(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw std::runtime_error(arguments[0] + " cannot be started: " + std::strerror(error) + ".");

  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR)
    ;
  if (!WIFEXITED(status) || WEXITSTATUS(status) != 0)
    throw std::runtime_error(arguments[0] + " failed with " +
                             (WIFEXITED(status) ? "status " + std::to_string(WEXITSTATUS(status))
                                                : "signal " + std::to_string(WTERMSIG(status))) +
                             "." + last_lines(log) +
                             " Refinement/Strategy = adaptive does without it.");
}
} // namespace hbmg::remeshing
