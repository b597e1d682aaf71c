find_package(doctest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(netrel-test-support STATIC ${support_sources})
target_include_directories(netrel-test-support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(netrel-test-support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  NETREL_NETWORKS="${NETREL_NETWORKS}")
target_link_libraries(netrel-test-support PUBLIC netrel-checked doctest::doctest)

# Compiles folders as one unit, so that their templates are instantiated once. Each folder is a test.
function(netrel_add_test_program name)
  add_executable(test-${name})
  set_target_properties(test-${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(test-${name} PRIVATE netrel-test-support)
  foreach(folder IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*_test.cpp)
    target_sources(test-${name} PRIVATE ${sources})
    add_test(NAME ${folder} COMMAND test-${name} --source-file=*tests/${folder}/*)
    set_tests_properties(${folder} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
  endforeach()
endfunction()

# A folder in a program of its own, linked to the targets that follow.
function(netrel_add_tests folder)
  netrel_add_test_program(${folder} ${folder})
  target_link_libraries(test-${folder} PRIVATE ${ARGN})
endfunction()

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
file(GLOB special CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(TRANSFORM folders REPLACE "/.*" "")
list(TRANSFORM special REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders mpi ${special})
set(NETREL_SKIP_TESTS "" CACHE STRING "Leave out these folders of tests that have a CMakeLists.txt")
list(REMOVE_ITEM special ${NETREL_SKIP_TESTS})
if(TARGET netrel::invest)
  set(solvers netrel::invest)
else()
  list(REMOVE_ITEM folders invest)
endif()

option(NETREL_MERGE_TESTS "Compile the library's tests as two programs, which is quicker from scratch" OFF)
if(NETREL_MERGE_TESTS)
  set(method_folders core reduce decomposition analysis partition factoring enumerative supply
    planning)
  list(REMOVE_ITEM folders ${method_folders})
  netrel_add_test_program(methods ${method_folders})
  netrel_add_test_program(rest ${folders})
  target_link_libraries(test-methods PRIVATE netrel::prebuilt)
  target_link_libraries(test-rest PRIVATE netrel::prebuilt ${solvers})
else()
  foreach(folder IN LISTS folders)
    if(folder MATCHES "^(core|reduce|decomposition|io|portable)$") # with the headers alone
      netrel_add_tests(${folder})
    else()
      netrel_add_tests(${folder} netrel::prebuilt "$<$<STREQUAL:${folder},invest>:${solvers}>")
    endif()
  endforeach()
endif()
if(solvers)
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
foreach(folder IN LISTS special)
  add_subdirectory(${folder})
endforeach()
