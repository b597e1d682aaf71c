# A project of its own that uses the installed package:
#   cmake -S examples/project -B build/project -DCMAKE_PREFIX_PATH=/where/netrel/is/installed
cmake_minimum_required(VERSION 3.21)
project(ring LANGUAGES CXX)

find_package(netrel 1.0 REQUIRED)

add_executable(ring ring.cpp)
target_link_libraries(ring PRIVATE netrel::netrel)
