find_package(doctest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(netrel-test-support STATIC ${support_sources})
target_include_directories(netrel-test-support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(netrel-test-support PUBLIC
  NETREL_NETWORKS="${PROJECT_SOURCE_DIR}/examples/networks")
target_link_libraries(netrel-test-support PUBLIC netrel-strict doctest::doctest)

# One program a folder, compiled as one unit so that its templates are instantiated once.
function(netrel_add_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(test-${folder} ${sources})
    set_target_properties(test-${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(test-${folder} PRIVATE netrel-test-support ${ARGN})
    add_test(NAME ${folder} COMMAND test-${folder})
  endif()
endfunction()

foreach(folder core reduce decomposition analysis partition factoring sampling measures flow io)
  netrel_add_tests(${folder})
endforeach()
