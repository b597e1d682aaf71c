#include "support/scratch.hpp"

#include <netrel/core/detail/system.hpp>

#include <doctest/doctest.h>

#include <filesystem>
#include <limits>

TEST_CASE("the memory limit is the least along the process's own control groups") {
  using netrel::detail::cgroup_memory_limit;
  const netrel::test::scratch_folder mount;
  std::filesystem::create_directories(mount.path("slurm/job/step"));
  std::filesystem::create_directories(mount.path("memory/old"));
  (void)mount.write("slurm/memory.max", "9000\n");
  (void)mount.write("slurm/job/memory.max", "5000\n");
  (void)mount.write("slurm/job/step/memory.max", "max\n");
  (void)mount.write("memory/old/memory.limit_in_bytes", "700\n");
  CHECK(cgroup_memory_limit("0::/slurm/job/step\n", mount.path()) == 5000);
  CHECK(cgroup_memory_limit("0::/slurm", mount.path()) == 9000);
  CHECK(cgroup_memory_limit("5:cpu:/slurm\n4:blkio,memory:/old\n", mount.path()) == 700);
  CHECK(cgroup_memory_limit("0::/\nnonsense\n", mount.path()) ==
        std::numeric_limits<unsigned long long>::max());
}

#ifdef __linux__
TEST_CASE("the thread count follows the affinity") {
  cpu_set_t before;
  REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
  cpu_set_t one{};
  for (std::size_t cpu = 0; CPU_COUNT(&one) == 0; ++cpu)
    if (CPU_ISSET(cpu, &before) != 0)
      CPU_SET(cpu, &one);
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  CHECK(netrel::detail::processor_count() == 1);
  REQUIRE(sched_setaffinity(0, sizeof before, &before) == 0);
}
#endif
