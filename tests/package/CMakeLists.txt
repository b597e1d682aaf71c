# The three ways in which another project takes netrel in.
find_package(Git QUIET)
foreach(way install subdirectory fetch)
  if(way STREQUAL "fetch" AND NOT Git_FOUND)
    continue()
  endif()
  add_test(NAME package-${way} COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DSOURCE=${PROJECT_SOURCE_DIR}
    -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${way} -DGENERATOR=${CMAKE_GENERATOR}
    -DCOMPILER=${CMAKE_CXX_COMPILER} -DBOOST=${Boost_INCLUDE_DIRS} -DGIT=${GIT_EXECUTABLE}
    -DPARTS=$<$<TARGET_EXISTS:netrel::invest>:invest>,$<$<TARGET_EXISTS:netrel::mpi>:mpi>
    -P ${CMAKE_CURRENT_SOURCE_DIR}/use.cmake)
endforeach()
