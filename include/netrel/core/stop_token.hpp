// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <version>

#ifdef __cpp_lib_jthread
#include <stop_token>
#else
#include <netrel/core/detail/polled_stop_token.hpp>
#endif

namespace netrel {

#ifdef __cpp_lib_jthread
/// `std::stop_token` wherever the standard library has one. Elsewhere, as with libc++ 19, it is a
/// stand-in with `stop_requested` and `stop_possible`.
using stop_token = std::stop_token;
/// `std::stop_source`, or likewise a stand-in, with `get_token` and `request_stop`.
using stop_source = std::stop_source;
#else
using stop_token = detail::polled_stop_token;
using stop_source = detail::polled_stop_source;
#endif

} // namespace netrel
