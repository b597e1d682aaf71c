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

# configure PRESET [CMAKE_OPTION...]
configure() (
  cd "$root"
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  cmake --preset "$@"
)

# compile PRESET [BUILD_OPTION...]: goes on after an error, to report them all.
compile() (
  cd "$root"
  keep_going=(-k)
  if [[ -f build/$1/build.ninja || (! -f build/$1/Makefile && -f build/build.ninja) ]]; then
    keep_going=(-k 0)
  fi
  cmake --build --preset "$@" -- "${keep_going[@]}"
)

# build PRESET [CMAKE_OPTION...]
build() { configure "$@" && compile "$1"; }

# unpack FOLDER PACKAGE...: puts Debian packages that cannot be installed under build/FOLDER.
unpack() (
  folder=$root/build/$1
  shift
  mkdir -p "$folder/download"
  cd "$folder/download"
  exec 3>lock
  flock 3 # two stages may want it at once
  [[ ! -d $folder/usr ]] || return 0
  apt-get download "$@" || { apt-get update -q && apt-get download "$@"; }
  for package in *.deb; do dpkg-deb --extract "$package" .; done
  mv usr "$folder"
)
