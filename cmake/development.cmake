# Settings for netrel's own programs. None of them reaches a project that uses the library.
option(NETREL_WARNINGS_AS_ERRORS "Make warnings in netrel's own programs errors" OFF)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(netrel-strict INTERFACE)
target_link_libraries(netrel-strict INTERFACE netrel::netrel)
target_compile_options(netrel-strict INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
  -Wnon-virtual-dtor $<$<BOOL:${NETREL_WARNINGS_AS_ERRORS}>:-Werror>)

target_link_libraries(netrel-prebuilt PRIVATE netrel-strict)
set_target_properties(netrel-prebuilt PROPERTIES CXX_EXTENSIONS OFF)

# When it optimises, GCC 12 raises false alarms in code that is not ours: in "literal" + std::string,
# and in the optional inside the edge iterator of Boost's adjacency_list.
target_compile_options(netrel-strict INTERFACE
  "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-maybe-uninitialized>")

# Tests and examples take longer to compile than to run, and keep their assertions.
add_library(netrel-checked INTERFACE)
target_link_libraries(netrel-checked INTERFACE netrel-strict)
target_compile_options(netrel-checked INTERFACE $<$<CONFIG:Release>:-O1> -UNDEBUG)

set(NETREL_NETWORKS ${PROJECT_SOURCE_DIR}/examples/networks)

# The optional targets whose headers a source file includes, and those of them that are absent.
function(netrel_parts_of source parts_variable missing_variable)
  set(parts "")
  set(missing "")
  foreach(part invest mpi)
    file(STRINGS ${source} includes REGEX "^#include <netrel/(.*/)?${part}(/|\\.hpp)")
    if(includes AND TARGET netrel::${part})
      list(APPEND parts netrel::${part})
    elseif(includes)
      list(APPEND missing netrel::${part})
    endif()
  endforeach()
  set(${parts_variable} "${parts}" PARENT_SCOPE)
  set(${missing_variable} "${missing}" PARENT_SCOPE)
endfunction()

# Runs a target on two ranks, also as root in a container with one processor.
function(netrel_add_mpi_test name target)
  set(local_only OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo)
  add_test(NAME ${name} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:${target}>)
  set_tests_properties(${name} PROPERTIES PROCESSORS 2 TIMEOUT 120 ENVIRONMENT
    "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1;${local_only}")
endfunction()
