#include "registry.hpp"

#include <netrel/io/gml.hpp>
#include <netrel/io/network_tables.hpp>

namespace netrel::cli {
namespace {

const registration table_format(format{
    .name = "table",
    .extensions = ".csv|.tsv",
    .read = [](const io::text_file& file, const arguments& args) {
      return io::parse_link_table(file, {.directed = args.has("--directed")});
    }});

const registration gml_format(format{.name = "gml",
                                     .extensions = ".gml",
                                     .read =
                                         [](const io::text_file& file, const arguments& args) {
                                           return io::parse_gml(
                                               file, {.directed = args.has("--directed")});
                                         },
                                     .recognises = io::looks_like_gml});

} // namespace
} // namespace netrel::cli
