// Must not compile, and the error must name the concept and the operation that is missing.
#include "plain_number.hpp"

#include <netrel/analysis/reliability.hpp>

#include <boost/graph/adjacency_list.hpp>

int main() {
#ifdef NETREL_EXPECT_AN_ERROR
  const boost::adjacency_list<> g(1);
  (void)netrel::reliability(g, netrel::all_terminal(),
                            netrel::uniform(netrel::test::plain_number<false>(1)));
#endif
}
