include(CMakePackageConfigHelpers)
set(package_directory ${CMAKE_INSTALL_DATADIR}/cmake/netrel)

install(DIRECTORY include/netrel TYPE INCLUDE)
install(TARGETS netrel EXPORT netrel-targets)
install(EXPORT netrel-targets NAMESPACE netrel:: DESTINATION ${package_directory})
write_basic_package_version_file(netrel-config-version.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES cmake/netrel-config.cmake cmake/find_boost.cmake cmake/prebuilt.cmake
  ${PROJECT_BINARY_DIR}/netrel-config-version.cmake DESTINATION ${package_directory})
install(FILES ${netrel_optional_files} DESTINATION ${package_directory}/optional)
install(FILES LICENSE TYPE DOC)
install(FILES README.md CONTRIBUTING.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC OPTIONAL FILES_MATCHING PATTERN *.md PATTERN *.png)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_PACKAGE_CONTACT "The netrel project")
  set(CPACK_PACKAGE_VENDOR "The netrel project")
  set(CPACK_PACKAGE_DESCRIPTION
    "A header-only C++20 library and a command that say how likely a network\nis to keep working when its links and nodes fail.")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libboost-dev (>= 1.74) | libboost1.81-dev, coinor-libcbc3, coinor-libclp1, libnlopt0")
  include(CPack)
endif()
