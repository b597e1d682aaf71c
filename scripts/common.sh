# Sourced by the other scripts.
root=$(cd "$(dirname "$0")/.." && pwd)

# A compiler can take 2 GiB here, so memory may allow fewer jobs than there are processors.
count_jobs() {
  local jobs bytes share
  jobs=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  bytes=$(($(getconf _PHYS_PAGES) * $(getconf PAGE_SIZE)))
  share=$(cat /sys/fs/cgroup/memory.max 2>/dev/null || true)
  if [[ $share =~ ^[0-9]+$ ]] && ((share < bytes)); then bytes=$share; fi
  if ((bytes >> 31 < jobs)); then jobs=$((bytes >> 31)); fi
  echo $((jobs > 0 ? jobs : 1))
}

export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(count_jobs)}
export CTEST_PARALLEL_LEVEL=${CTEST_PARALLEL_LEVEL:-$CMAKE_BUILD_PARALLEL_LEVEL}

# build PRESET [CMAKE_OPTION...]
build() (
  cd "$root"
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  cmake --preset "$@"
  cmake --build --preset "$1"
)
