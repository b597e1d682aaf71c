# What must hold under the flags that change floating-point code. These programs take the headers
# alone, since a prebuilt library would not see the flags.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" OR CMAKE_CROSSCOMPILING)
  return()
endif()

function(netrel_add_flagged name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE netrel::netrel)
  target_compile_options(${name} PRIVATE ${ARGN})
endfunction()

netrel_add_flagged(test-flags-sums sums.cpp -O2 -funsafe-math-optimizations)
add_test(NAME flags-sums COMMAND test-flags-sums)

include(CheckCXXSourceRuns)
check_cxx_source_runs("int main() { return __builtin_cpu_supports(\"fma\") ? 0 : 1; }"
  NETREL_HOST_HAS_FMA)
set(fusing -O2 -ffp-contract=fast)
if(NETREL_HOST_HAS_FMA)
  list(APPEND fusing -mfma)
endif()

# Standard C++ on 64-bit words with no fused product, against vectors and all the fusing there is.
netrel_add_flagged(test-flags-portable digits.cpp -O0 -ffp-contract=off -DNETREL_PORTABLE)
netrel_add_flagged(test-flags-fused digits.cpp ${fusing})
add_test(NAME flags-digits COMMAND ${CMAKE_COMMAND}
  -DFIRST=$<TARGET_FILE:test-flags-portable> -DSECOND=$<TARGET_FILE:test-flags-fused>
  -P ${CMAKE_CURRENT_SOURCE_DIR}/same_output.cmake)
