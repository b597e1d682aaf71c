# cmake/optional/PART.cmake defines the target netrel::PART if what that needs is installed, and
# does nothing otherwise. It is read here, and again by find_package(netrel COMPONENTS PART) where
# the package is used, so it may rely only on netrel::netrel:
#
#   find_package(Thing QUIET)
#   if(Thing_FOUND)
#     add_library(netrel::part INTERFACE IMPORTED GLOBAL)
#     target_link_libraries(netrel::part INTERFACE netrel::netrel Thing::thing)
#   endif()
#
# tests/PART/ and any example or benchmark that includes <netrel/PART...> are then linked to it.
# NETREL_WITH_PART is ON (required), OFF, or AUTO: looked for only if netrel builds programs.
file(GLOB netrel_optional_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/optional/*.cmake)
foreach(netrel_file IN LISTS netrel_optional_files)
  cmake_path(GET netrel_file STEM netrel_part)
  string(TOUPPER NETREL_WITH_${netrel_part} netrel_option)
  set(${netrel_option} AUTO CACHE STRING "Provide netrel::${netrel_part}: ON, OFF or AUTO")
  if(${netrel_option} STREQUAL "AUTO")
    if(TARGET netrel-strict)
      include(${netrel_file})
      if(NOT TARGET netrel::${netrel_part})
        message(STATUS "netrel::${netrel_part} is left out: what it needs was not found")
      endif()
    endif()
  elseif(${netrel_option})
    include(${netrel_file})
    if(NOT TARGET netrel::${netrel_part})
      message(FATAL_ERROR "${netrel_option} is on, but what it needs was not found; see docs/guide/installing.md")
    endif()
  endif()
endforeach()
