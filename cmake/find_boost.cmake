# Looks for Boost's headers, here and where the package is used. Sets Boost_FOUND.
#
# CMake 3.30 drops its own search in favour of the package that Boost installs. Headers that were
# only unpacked have no such package, so for them the old search is asked for by name.
if(POLICY CMP0167)
  if(NOT Boost_NO_BOOST_CMAKE AND NOT Boost_INCLUDE_DIR)
    find_package(Boost 1.74 CONFIG QUIET HINTS ${BOOST_ROOT} $ENV{BOOST_ROOT})
    if(Boost_FOUND)
      return()
    endif()
  endif()
  cmake_policy(SET CMP0167 OLD)
endif()
find_package(Boost 1.74 QUIET)
