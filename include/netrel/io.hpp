#pragma once

// Reading and writing networks.
#include <netrel/io/csv.hpp>
#include <netrel/io/escape.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/gml.hpp>
#include <netrel/io/limits.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/network_tables.hpp>
#include <netrel/io/number.hpp>
#include <netrel/io/table.hpp>
