# Builds and runs a program in a project that takes netrel in one WAY.
function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${WORK} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

function(configure source binary)
  run(${CMAKE_COMMAND} -S ${source} -B ${binary} -G ${GENERATOR} -DCMAKE_CXX_COMPILER=${COMPILER}
    -DBoost_INCLUDE_DIR=${BOOST} --no-warn-unused-cli ${ARGN})
endfunction()

function(check_only_boost_was_sought binary)
  file(STRINGS ${WORK}/${binary}/CMakeCache.txt sought
    REGEX "^(doctest|CLI11|benchmark|nlohmann|MPI|NETREL_MINIZIP|NETREL_CLP|NETREL_NLOPT)")
  if(sought)
    message(FATAL_ERROR "more than Boost was looked for: ${sought}")
  endif()
endfunction()

file(REMOVE_RECURSE ${WORK})
file(MAKE_DIRECTORY ${WORK})
set(embedding ${CMAKE_CURRENT_LIST_DIR}/embedding)
set(program half)

if(WAY STREQUAL "install")
  configure(${SOURCE} netrel
    -DNETREL_BUILD_TESTS=OFF -DNETREL_BUILD_EXAMPLES=OFF -DNETREL_BUILD_BENCHMARKS=OFF)
  check_only_boost_was_sought(netrel)
  run(${CMAKE_COMMAND} --install netrel --prefix ${WORK}/installed)
  file(RENAME ${WORK}/installed ${WORK}/moved)
  configure(${embedding} components -DPARTS=${PARTS} -DCMAKE_PREFIX_PATH=${WORK}/moved)
  configure(${SOURCE}/examples/project user -DCMAKE_PREFIX_PATH=${WORK}/moved)
  set(program ring)
elseif(WAY STREQUAL "fetch")
  # A repository of the working tree, which need not be one itself.
  file(COPY ${SOURCE}/CMakeLists.txt ${SOURCE}/cmake ${SOURCE}/include DESTINATION ${WORK}/origin)
  unset(ENV{GIT_DIR})
  unset(ENV{GIT_INDEX_FILE})
  set(git ${GIT} -C origin -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false)
  run(${git} init -q -b main)
  run(${git} add .)
  run(${git} commit -qm netrel)
  configure(${embedding} user -DWAY=fetch -DNETREL=file://${WORK}/origin)
else()
  configure(${embedding} user -DWAY=subdirectory -DNETREL=${SOURCE})
endif()

check_only_boost_was_sought(user)
run(${CMAKE_COMMAND} --build user)
run(${WORK}/user/${program})
file(REMOVE_RECURSE ${WORK})
