find_package(doctest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(netrel-test-support STATIC ${support_sources})
target_include_directories(netrel-test-support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(netrel-test-support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  NETREL_NETWORKS="${NETREL_NETWORKS}")
target_link_libraries(netrel-test-support PUBLIC netrel-checked doctest::doctest)

# One program a folder, compiled as one unit so that its templates are instantiated once.
function(netrel_add_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*_test.cpp)
  if(sources)
    add_executable(test-${folder} ${sources})
    set_target_properties(test-${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(test-${folder} PRIVATE netrel-test-support ${ARGN})
    add_test(NAME ${folder} COMMAND test-${folder})
  endif()
endfunction()

# These use the headers alone, so that both ways of building are tested.
foreach(folder core reduce decomposition io)
  netrel_add_tests(${folder})
endforeach()
foreach(folder analysis partition factoring enumerative sampling measures flow report supply)
  netrel_add_tests(${folder} netrel::prebuilt)
endforeach()

if(TARGET netrel::invest)
  netrel_add_tests(invest netrel::invest netrel::prebuilt)
  set_tests_properties(invest PROPERTIES COST 1) # the longest, so it starts first
endif()

# These have a main of their own, which starts MPI.
file(GLOB mpi_sources CONFIGURE_DEPENDS mpi/*.cpp)
if(TARGET netrel::mpi AND mpi_sources)
  add_executable(test-mpi ${mpi_sources})
  target_link_libraries(test-mpi PRIVATE netrel-test-support netrel::mpi netrel::prebuilt)
  netrel_add_mpi_test(mpi test-mpi)
endif()

# A folder that needs more than this says so in a CMakeLists.txt of its own.
file(GLOB special CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(script IN LISTS special)
  cmake_path(GET script PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
