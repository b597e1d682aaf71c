# Defines netrel::prebuilt. The library is compiled in the project that links it, with that
# project's compiler and flags, and only if something does. It is read by netrel's own build and by
# find_package(netrel).
function(netrel_add_prebuilt include_directory)
  if(NOT TARGET netrel-prebuilt)
    file(GLOB units CONFIGURE_DEPENDS ${include_directory}/netrel/prebuilt/*.ipp)
    set(sources "")
    foreach(unit IN LISTS units)
      get_filename_component(name ${unit} NAME_WE)
      set(source ${CMAKE_CURRENT_BINARY_DIR}/netrel-prebuilt/${name}.cpp)
      file(GENERATE OUTPUT ${source} CONTENT "#include <netrel/prebuilt/${name}.ipp>\n")
      list(APPEND sources ${source})
    endforeach()
    add_library(netrel-prebuilt STATIC EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(netrel-prebuilt PRIVATE netrel::netrel)
    target_compile_definitions(netrel-prebuilt PRIVATE NETREL_PREBUILT)
    set_target_properties(netrel-prebuilt PROPERTIES UNITY_BUILD OFF)
    if(NOT CMAKE_PROJECT_NAME STREQUAL "netrel") # it may go into a shared library
      set_target_properties(netrel-prebuilt PROPERTIES POSITION_INDEPENDENT_CODE ON
        CXX_VISIBILITY_PRESET hidden)
    endif()
  endif()
  # An imported name, so that a project can export targets of its own that link it.
  if(NOT TARGET netrel::prebuilt)
    add_library(netrel::prebuilt INTERFACE IMPORTED GLOBAL)
    set_target_properties(netrel::prebuilt PROPERTIES INTERFACE_COMPILE_DEFINITIONS NETREL_PREBUILT
      INTERFACE_LINK_LIBRARIES "netrel::netrel;netrel-prebuilt")
  endif()
endfunction()
