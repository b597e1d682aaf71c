# Built only on request: see docs/internals/building.md.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  add_executable(fuzz-readers EXCLUDE_FROM_ALL readers.cpp)
  target_include_directories(fuzz-readers PRIVATE ..)
  target_link_libraries(fuzz-readers PRIVATE netrel-strict)
  target_compile_options(fuzz-readers PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzz-readers PRIVATE -fsanitize=fuzzer)
endif()
