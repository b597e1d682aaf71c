# The target netrel-reference writes the API reference to reference/index.html, and fails if a public
# name is undocumented.
find_program(NETREL_DOXYGEN doxygen)
mark_as_advanced(NETREL_DOXYGEN)
if(NETREL_DOXYGEN)
  add_custom_target(netrel-reference
    COMMAND ${CMAKE_COMMAND} -E env NETREL_VERSION=${PROJECT_VERSION} NETREL_OUTPUT=${PROJECT_BINARY_DIR}
      ${NETREL_DOXYGEN} docs/Doxyfile
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
endif()
