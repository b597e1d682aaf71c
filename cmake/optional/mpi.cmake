# netrel::mpi spreads samples and all-pairs jobs over ranks (Debian: libboost-mpi-dev, openmpi-bin).
find_package(MPI QUIET COMPONENTS CXX)
find_package(Boost 1.74 CONFIG QUIET OPTIONAL_COMPONENTS mpi serialization)
if(MPI_CXX_FOUND AND TARGET Boost::mpi AND TARGET Boost::serialization)
  add_library(netrel::mpi INTERFACE IMPORTED GLOBAL)
  target_link_libraries(netrel::mpi INTERFACE
    netrel::netrel Boost::mpi Boost::serialization MPI::MPI_CXX)
endif()
