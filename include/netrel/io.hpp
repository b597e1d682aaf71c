// SPDX-License-Identifier: BSL-1.0
#pragma once

// Reading and writing networks. <netrel/io/read.hpp>, which reads every format and so takes longer
// to compile, is included separately.
#include <netrel/io/candidates.hpp>
#include <netrel/io/csv.hpp>
#include <netrel/io/dirprog.hpp>
#include <netrel/io/dot.hpp>
#include <netrel/io/escape.hpp>
#include <netrel/io/facts.hpp>
#include <netrel/io/file.hpp>
#include <netrel/io/format_estimate.hpp>
#include <netrel/io/format_interval.hpp>
#include <netrel/io/format_number.hpp>
#include <netrel/io/format_range.hpp>
#include <netrel/io/gml.hpp>
#include <netrel/io/headings.hpp>
#include <netrel/io/limits.hpp>
#include <netrel/io/matrix.hpp>
#include <netrel/io/model.hpp>
#include <netrel/io/network.hpp>
#include <netrel/io/network_tables.hpp>
#include <netrel/io/number.hpp>
#include <netrel/io/question_in_words.hpp>
#include <netrel/io/repairs.hpp>
#include <netrel/io/review.hpp>
#include <netrel/io/scenarios.hpp>
#include <netrel/io/settings.hpp>
#include <netrel/io/snr.hpp>
#include <netrel/io/supply.hpp>
#include <netrel/io/table.hpp>
#include <netrel/io/text.hpp>
#include <netrel/io/understanding.hpp>
#include <netrel/io/warning.hpp>
#include <netrel/io/write.hpp>
