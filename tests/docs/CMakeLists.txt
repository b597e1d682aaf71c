if(TARGET netrel-cli AND UNIX)
  netrel_add_tests(docs)
  target_compile_definitions(test-docs PRIVATE NETREL_COMMAND="$<TARGET_FILE:netrel-cli>"
    NETREL_SOURCE="${PROJECT_SOURCE_DIR}" $<$<TARGET_EXISTS:netrel::invest>:NETREL_HAS_INVEST>)
  add_dependencies(test-docs netrel-cli)
endif()
