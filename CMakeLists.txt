cmake_minimum_required(VERSION 3.21)
project(netrel VERSION 1.0.0 DESCRIPTION "Network reliability" LANGUAGES CXX)

option(NETREL_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(NETREL_BUILD_EXAMPLES "Build the examples and the netrel command" ${PROJECT_IS_TOP_LEVEL})
option(NETREL_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})

find_package(Boost 1.74 REQUIRED)
find_package(Threads REQUIRED)

add_library(netrel INTERFACE)
add_library(netrel::netrel ALIAS netrel)
target_include_directories(netrel INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(netrel INTERFACE cxx_std_20)
target_link_libraries(netrel INTERFACE Boost::headers Threads::Threads)

include(cmake/development.cmake)

if(NETREL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

# Each adds a target that needs more than Boost headers, if what it needs is installed.
file(GLOB optional_parts CONFIGURE_DEPENDS cmake/optional/*.cmake)
foreach(part IN LISTS optional_parts)
  include(${part})
endforeach()
