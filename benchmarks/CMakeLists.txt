find_package(benchmark REQUIRED)

# AREA_benchmark.cpp becomes bin/benchmark-AREA. A file without a main gets Google Benchmark's.
add_custom_target(netrel-benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *_benchmark.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  string(REGEX REPLACE "_benchmark$" "" name ${name})
  netrel_parts_of(${source} parts missing)
  if(missing)
    continue()
  endif()
  add_executable(benchmark-${name} ${source})
  target_link_libraries(benchmark-${name} PRIVATE netrel-strict netrel::prebuilt
    benchmark::benchmark_main ${parts})
  target_compile_definitions(benchmark-${name} PRIVATE NETREL_NETWORKS="${NETREL_NETWORKS}")
  add_dependencies(netrel-benchmarks benchmark-${name})
endforeach()
