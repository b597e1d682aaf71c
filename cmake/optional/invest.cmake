# netrel::invest links COIN-OR Clp and Cbc, and NLopt. netrel::invest_lazy is the same library, but
# loads each solver at its first use, for a program that must start quickly and seldom needs them.
# All of one program must use the same one.
find_path(NETREL_CLP_INCLUDE Clp_C_Interface.h PATH_SUFFIXES coin coin-or clp/coin)
find_path(NETREL_CBC_INCLUDE Cbc_C_Interface.h PATH_SUFFIXES coin coin-or cbc/coin)
find_path(NETREL_COINUTILS_INCLUDE Coin_C_defines.h PATH_SUFFIXES coin coin-or coinutils/coin)
find_path(NETREL_NLOPT_INCLUDE nlopt.h)
find_library(NETREL_CLP_FILE Clp)
find_library(NETREL_CBC_FILE CbcSolver)
find_library(NETREL_NLOPT_FILE NAMES nlopt nlopt_cxx)
mark_as_advanced(NETREL_CLP_INCLUDE NETREL_CBC_INCLUDE NETREL_COINUTILS_INCLUDE NETREL_NLOPT_INCLUDE
  NETREL_CLP_FILE NETREL_CBC_FILE NETREL_NLOPT_FILE)

function(netrel_define_invest)
  foreach(target netrel::invest netrel::invest_lazy)
    add_library(${target} INTERFACE IMPORTED GLOBAL)
    target_link_libraries(${target} INTERFACE netrel::netrel)
    target_include_directories(${target} INTERFACE ${NETREL_CLP_INCLUDE} ${NETREL_CBC_INCLUDE}
      ${NETREL_COINUTILS_INCLUDE} ${NETREL_NLOPT_INCLUDE})
  endforeach()
  set(files ${NETREL_CBC_FILE} ${NETREL_CLP_FILE} ${NETREL_NLOPT_FILE})
  target_link_libraries(netrel::invest INTERFACE ${files})

  # Each is loaded by its soname, such as libClp.so.1: a machine that only runs the program has
  # that, perhaps in another folder, but not libClp.so.
  set(definitions "")
  foreach(solver CLP CBC NLOPT)
    file(REAL_PATH ${NETREL_${solver}_FILE} real)
    string(REGEX MATCH "^.*\\.so\\.[0-9]+" versioned ${real})
    if(NOT EXISTS "${versioned}")
      target_link_libraries(netrel::invest_lazy INTERFACE ${files})
      return()
    endif()
    get_filename_component(soname ${versioned} NAME)
    get_filename_component(folder ${versioned} DIRECTORY)
    list(APPEND definitions NETREL_${solver}_LIBRARY="${soname}")
    # For a solver outside the system's folders. CMake makes it the run path of the build tree only.
    target_link_directories(netrel::invest_lazy INTERFACE ${folder})
  endforeach()
  target_compile_definitions(netrel::invest_lazy INTERFACE ${definitions})
  target_link_libraries(netrel::invest_lazy INTERFACE ${CMAKE_DL_LIBS})
endfunction()

if(NETREL_CLP_INCLUDE AND NETREL_CBC_INCLUDE AND NETREL_COINUTILS_INCLUDE AND NETREL_NLOPT_INCLUDE
   AND NETREL_CLP_FILE AND NETREL_CBC_FILE AND NETREL_NLOPT_FILE)
  netrel_define_invest()
endif()
