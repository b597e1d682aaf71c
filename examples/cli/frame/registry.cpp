#include "registry.hpp"

namespace netrel::cli {
namespace {

template <Entry T>
void insert_by_name(const T& entry) {
  std::vector<T>& entries = registered<T>();
  entries.insert(std::find_if(entries.begin(), entries.end(),
                              [&](const T& other) { return entry.name < other.name; }),
                 entry);
}

} // namespace

registration::registration(const verb& entry) noexcept {
  insert_by_name(entry);
}

registration::registration(const method& entry) noexcept {
  insert_by_name(entry);
}

registration::registration(const format& entry) noexcept {
  insert_by_name(entry);
}

} // namespace netrel::cli
