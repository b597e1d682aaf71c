if(TARGET netrel-cli)
  find_package(nlohmann_json 3 REQUIRED)
  netrel_add_tests(cli nlohmann_json::nlohmann_json netrel-archives)
  set_property(SOURCE ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/test-cli.dir/Unity/unity_0_cxx.cxx
    PROPERTY COMPILE_OPTIONS -O0) # the work is all in the command
  target_compile_definitions(test-cli PRIVATE NETREL_COMMAND="$<TARGET_FILE:netrel-cli>"
    $<$<TARGET_EXISTS:netrel::invest>:NETREL_HAS_INVEST>)
  add_dependencies(test-cli netrel-cli)
  add_test(NAME browser COMMAND test-cli --test-suite=browser --no-skip)
  set_tests_properties(browser PROPERTIES SKIP_REGULAR_EXPRESSION "skipped for want of chromium")
endif()
