#include <netrel/core/detail/polled_stop_token.hpp>
#include <netrel/core/options.hpp>

#include <doctest/doctest.h>

#include <optional>
#include <type_traits>

#ifdef __cpp_lib_jthread
static_assert(std::is_same_v<decltype(netrel::options::stop_token), std::stop_token>);
#endif

TEST_CASE_TEMPLATE("the stand-in for a stop token behaves as the standard one", Source,
                   netrel::stop_source, netrel::detail::polled_stop_source) {
  std::optional<Source> source(std::in_place);
  const auto token = source->get_token();
  CHECK_FALSE(decltype(token)().stop_possible());
  CHECK_FALSE(decltype(token)().stop_requested());
  CHECK(token.stop_possible());
  CHECK_FALSE(token.stop_requested());

  SUBCASE("a copy of the source can ask, once") {
    CHECK(Source(*source).request_stop());
    CHECK_FALSE(source->request_stop());
    CHECK(source->stop_requested());
    source.reset();
    CHECK(token.stop_requested());
    CHECK(token.stop_possible());
  }
  SUBCASE("with no source left, nobody can") {
    source.reset();
    CHECK_FALSE(token.stop_possible());
  }
}
