find_library(NETREL_GMP gmp)
find_library(NETREL_MPFR mpfr)
find_path(NETREL_MPFR_INCLUDE mpfr.h)
if(NETREL_GMP AND NETREL_MPFR AND NETREL_MPFR_INCLUDE)
  netrel_add_tests(scalars netrel::prebuilt ${NETREL_MPFR} ${NETREL_GMP})
  target_include_directories(test-scalars SYSTEM PRIVATE ${NETREL_MPFR_INCLUDE})
  target_compile_options(test-scalars PRIVATE -O0) # seven scalars are slow to optimise
else()
  message(STATUS "The tests of scalars are left out: GMP and MPFR were not found")
endif()

add_library(wrong-scalar OBJECT EXCLUDE_FROM_ALL wrong_scalar.cpp)
target_link_libraries(wrong-scalar PRIVATE netrel::netrel)
target_compile_definitions(wrong-scalar PRIVATE NETREL_PREBUILT NETREL_EXPECT_AN_ERROR)
add_test(NAME scalars-wrong
  COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target wrong-scalar --config $<CONFIG>)
set_tests_properties(scalars-wrong PROPERTIES PASS_REGULAR_EXPRESSION "Scalar.*a / b")

add_executable(test-fast-math fast_math.cpp)
target_link_libraries(test-fast-math PRIVATE netrel-strict)
target_compile_options(test-fast-math PRIVATE -O2 -funsafe-math-optimizations)
add_test(NAME scalars-fast-math COMMAND test-fast-math)
set_tests_properties(scalars-fast-math PROPERTIES SKIP_RETURN_CODE 77)
