#pragma once

// Everything that needs only Boost.
#include <netrel/core.hpp>
