#pragma once

#include <netrel/core/detail/marks.hpp>
#include <netrel/sampling/published.hpp>

#include <cstddef>
#include <span>
#include <vector>

// The yardstick for `monte_carlo`: the quickest search of one sample at a time that we know. Unlike
// the thesis's ALG1, it marks all of a node's neighbours as it stacks them, and never backtracks.
namespace netrel::detail::sampling {

class stack_search {
public:
  stack_search(const drawable_network& net, const problem<double>& given, const budget& /*limits*/)
      : net_(&net), ask_(&given.ask), seen_(net.node_count()), wanted_(net.node_count()),
        stack_(net.node_count()) {
    for (const id target : ask_->targets)
      wanted_.insert(target);
  }

  bool operator()(const single_state& up) {
    return every_search(*ask_, net_->is_directed(), [&](std::span<const id> sources, walk way) {
      seen_.clear();
      size_ = 0;
      missing_ = ask_->kind == goal::reach_any ? 1 : std::ssize(ask_->targets);
      for (const id source : sources)
        if (up[net_->node_element(source)] != 0)
          reach(source);
      while (missing_ > 0 && size_ > 0)
        for (const adjacency::arc out : net_->arcs(way)[stack_[--size_]])
          if (up[out.link] != 0)
            reach(out.node);
      return missing_ <= 0;
    });
  }

private:
  void reach(id node) {
    if (!seen_.insert(node))
      return;
    stack_[size_++] = node;
    missing_ -= wanted_.contains(node) ? 1 : 0;
  }

  const drawable_network* net_;
  const query* ask_;
  marks seen_;
  marks wanted_;
  std::vector<id> stack_;
  std::size_t size_ = 0;
  std::ptrdiff_t missing_ = 0;
};

} // namespace netrel::detail::sampling
