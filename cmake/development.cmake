# Settings for netrel's own programs. None of them reaches a project that uses the library.
option(NETREL_WARNINGS_AS_ERRORS "Make warnings in netrel's own programs errors" OFF)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(netrel-strict INTERFACE)
target_link_libraries(netrel-strict INTERFACE netrel::netrel)
target_compile_options(netrel-strict INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wold-style-cast
  -Wnon-virtual-dtor $<$<BOOL:${NETREL_WARNINGS_AS_ERRORS}>:-Werror>)
