find_package(CLI11 2.1 REQUIRED)

set(NETREL_CLI_UNITS "" CACHE STRING
  "Build the command from only these files of examples/cli, named without .cpp; * matches any text")
option(NETREL_CLI_ALL_SCALARS "Compile the command for double and rational too" ON)
mark_as_advanced(NETREL_CLI_UNITS NETREL_CLI_ALL_SCALARS)

set(patterns *.cpp)
if(NETREL_CLI_UNITS)
  list(TRANSFORM NETREL_CLI_UNITS APPEND .cpp OUTPUT_VARIABLE patterns)
endif()
file(GLOB units CONFIGURE_DEPENDS ${patterns})
file(GLOB frame CONFIGURE_DEPENDS frame/*.cpp)

# Ninja starts on targets in this order, and the verbs take longest.
add_executable(netrel-cli ${units})
set_target_properties(netrel-cli PROPERTIES OUTPUT_NAME netrel)
target_link_libraries(netrel-cli PRIVATE netrel-cli-frame)

add_library(netrel-cli-frame OBJECT ${frame})
target_link_libraries(netrel-cli-frame PUBLIC netrel-strict netrel::prebuilt PRIVATE CLI11::CLI11)
target_compile_definitions(netrel-cli-frame PRIVATE NETREL_VERSION="${PROJECT_VERSION}"
  PUBLIC $<$<NOT:$<BOOL:${NETREL_CLI_ALL_SCALARS}>>:NETREL_CLI_ONE_SCALAR>)
set_target_properties(netrel-cli-frame PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(frame/command_line.cpp frame/rational_engine.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# For .gz and .xlsx. Static libraries come first, since they cost nothing at start-up.
find_path(NETREL_MINIZIP_INCLUDE_DIR minizip/unzip.h)
find_library(NETREL_MINIZIP_LIBRARY NAMES libminizip.a minizip)
find_library(NETREL_ZLIB_LIBRARY NAMES libz.a z)
mark_as_advanced(NETREL_MINIZIP_INCLUDE_DIR NETREL_MINIZIP_LIBRARY NETREL_ZLIB_LIBRARY)
add_library(netrel-archives INTERFACE)
if(NETREL_MINIZIP_INCLUDE_DIR AND NETREL_MINIZIP_LIBRARY AND NETREL_ZLIB_LIBRARY)
  target_include_directories(netrel-archives SYSTEM INTERFACE ${NETREL_MINIZIP_INCLUDE_DIR})
  target_link_libraries(netrel-archives INTERFACE ${NETREL_MINIZIP_LIBRARY} ${NETREL_ZLIB_LIBRARY})
  target_compile_definitions(netrel-archives INTERFACE NETREL_HAS_ARCHIVES)
else()
  message(STATUS "netrel: zlib or minizip is missing, so the command will refuse .gz and .xlsx")
endif()
target_link_libraries(netrel-cli-frame PRIVATE netrel-archives)

# Optimising the same templates again in every unit would take most of the build, so a release
# merges the units in two: those that use compiled models, and the rest.
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT NETREL_CLI_UNITS)
  set_target_properties(netrel-cli PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(unit IN LISTS units)
    file(STRINGS ${unit} uses_analysis REGEX "^#include .*(analysis|planning|report)")
    if(uses_analysis)
      set_source_files_properties(${unit} PROPERTIES UNITY_GROUP analysis)
    else()
      set_source_files_properties(${unit} PROPERTIES UNITY_GROUP methods)
    endif()
  endforeach()
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(netrel-cli-frame PUBLIC -O2)
    set_source_files_properties(frame/command_line.cpp PROPERTIES COMPILE_OPTIONS -O1)
  endif()
endif()

# Loading shared libraries takes longer than solving most networks: the solvers load at their first
# use, and the C++ runtime is linked in.
if(TARGET netrel::invest_lazy)
  target_link_libraries(netrel-cli PRIVATE netrel::invest_lazy)
  target_compile_definitions(netrel-cli PRIVATE NETREL_HAS_INVEST)
endif()
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" NETREL_STATIC_RUNTIME)
if(NETREL_STATIC_RUNTIME AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
  target_link_options(netrel-cli PRIVATE -static-libstdc++ -static-libgcc)
endif()

if(NETREL_INSTALL)
  install(TARGETS netrel-cli)
endif()
