add_subdirectory(cli)

# Each example checks its own result, so running it is a test. One that includes an optional part
# is built only where that part is.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  netrel_parts_of(${source} parts missing)
  if(missing)
    continue()
  endif()
  add_executable(example-${name} ${source})
  target_link_libraries(example-${name} PRIVATE netrel-checked netrel::prebuilt ${parts})
  target_compile_options(example-${name} PRIVATE -O0) # they run in a moment even so
  target_compile_definitions(example-${name} PRIVATE NETREL_NETWORKS="${NETREL_NETWORKS}")
  if(NETREL_BUILD_TESTS AND "netrel::mpi" IN_LIST parts)
    netrel_add_mpi_test(example-${name} example-${name})
  elseif(NETREL_BUILD_TESTS)
    add_test(NAME example-${name} COMMAND example-${name})
  endif()
endforeach()
