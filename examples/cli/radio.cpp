// The file formats of the radio and Page-Perry networks.
#include "cli.hpp"

#include <netrel/io/dirprog.hpp>
#include <netrel/io/snr.hpp>

namespace netrel::cli {
namespace {

flag_list snr_flags() {
  return {{"--snr-threshold", "DB", "For .snr: the least SNR that a link needs; by default 0"},
          {"--snr-sigma", "DB", "For .snr: the standard deviation of each SNR; by default 10"},
          {"--jammer-case", "N", "For .snr: which column of SNRs, from 1, if there are several"}};
}

io::network read_snr(const io::text_file& file, const arguments& args) {
  io::snr_settings settings{.jammer_case = args.count("--jammer-case")};
  settings.threshold = args.number("--snr-threshold").value_or(settings.threshold);
  settings.sigma = args.number("--snr-sigma").value_or(settings.sigma);
  if (settings.sigma <= 0)
    refuse_value("--snr-sigma", args.required("--snr-sigma"), "more than 0");
  return io::make_network(io::parse_snr(file), settings);
}

bool looks_like_snr(std::string_view text) {
  return text.starts_with("Inputs=");
}

io::network read_dirprog(const io::text_file& file, const arguments& /*args*/) {
  return io::parse_dirprog(file);
}

const registration snr_format(format{.name = "snr",
                                     .extensions = ".snr",
                                     .read = read_snr,
                                     .flags = snr_flags,
                                     .recognises = looks_like_snr});

const registration dirprog_format(format{
    .name = "dirprog", .extensions = ".dirprog", .read = read_dirprog});

} // namespace
} // namespace netrel::cli
