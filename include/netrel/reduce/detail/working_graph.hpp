// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/problem.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <vector>

namespace netrel::detail::reduce {

/// A set of numbers that knows only its size, and its member when it has just one.
struct id_census {
  id size = 0;
  id only = 0;

  void change(id member, bool joins) noexcept {
    size = joins ? size + 1 : size - 1;
    only ^= member;
  }
};

/// A multigraph whose links can be attached, detached and found by their ends in constant time.
/// It allocates only when it is made. Links keep their numbers, and all begin detached.
class working_graph {
public:
  working_graph(id nodes, id links)
      : nodes_(nodes), slots_(links), buckets_(std::bit_ceil(std::max(links, id{2})), no_id),
        shift_(64 - std::countr_zero(buckets_.size())) {}

  [[nodiscard]] const link& operator[](id i) const noexcept { return slots_[i].ends; }
  [[nodiscard]] bool is_attached(id i) const noexcept { return slots_[i].attached; }
  [[nodiscard]] id degree(id v) const noexcept { return nodes_[v].degree; }
  /// The links by which a path can enter `v`.
  [[nodiscard]] const id_census& entries(id v) const noexcept { return nodes_[v].entries; }
  [[nodiscard]] const id_census& exits(id v) const noexcept { return nodes_[v].exits; }

  /// A pinned link belongs to a shared risk. It must keep its identity, so `find` overlooks it.
  void pin(id i) noexcept { slots_[i].pinned = true; }
  [[nodiscard]] bool is_pinned(id i) const noexcept { return slots_[i].pinned; }

  /// `ends` is no loop.
  void attach(id i, link ends) noexcept {
    slot& added = slots_[i];
    added.ends = ends;
    added.attached = true;
    for (const id v : {ends.from, ends.to}) {
      const id first = nodes_[v].first;
      place_of(i, v) = {no_id, first};
      if (first != no_id)
        place_of(first, v).previous = i;
      nodes_[v].first = i;
    }
    count_at_ends(i, true);
    if (!added.pinned) {
      id& head = buckets_[bucket_of(ends)];
      added.next_in_bucket = head;
      head = i;
    }
  }

  void detach(id i) noexcept {
    slot& gone = slots_[i];
    gone.attached = false;
    for (const id v : {gone.ends.from, gone.ends.to}) {
      const place was = place_of(i, v);
      (was.previous == no_id ? nodes_[v].first : place_of(was.previous, v).next) = was.next;
      if (was.next != no_id)
        place_of(was.next, v).previous = was.previous;
    }
    count_at_ends(i, false);
    if (!gone.pinned) {
      id* at = &buckets_[bucket_of(gone.ends)];
      while (*at != i)
        at = &slots_[*at].next_in_bucket;
      *at = gone.next_in_bucket;
    }
  }

  /// An unpinned link that leads the same way, or both ways, between the same nodes; or `no_id`.
  [[nodiscard]] id find(link wanted) const noexcept {
    const link turned{wanted.to, wanted.from, false};
    id i = buckets_[bucket_of(wanted)];
    while (i != no_id && slots_[i].ends != wanted && (wanted.directed || slots_[i].ends != turned))
      i = slots_[i].next_in_bucket;
    return i;
  }

  /// `no_id` if there is none, as for `next_link`.
  [[nodiscard]] id first_link(id v) const noexcept { return nodes_[v].first; }
  [[nodiscard]] id next_link(id v, id i) const noexcept {
    return slots_[i].places[slots_[i].ends.from == v ? 0 : 1].next;
  }

  /// `visit` must not attach or detach.
  void for_each_link(id v, std::invocable<id> auto visit) const {
    for (id i = first_link(v); i != no_id; i = next_link(v, i))
      visit(i);
  }

private:
  struct place {
    id previous = no_id;
    id next = no_id;
  };
  struct slot {
    link ends;
    std::array<place, 2> places; ///< In the lists of its two ends.
    id next_in_bucket = no_id;
    bool attached = false;
    bool pinned = false;
  };
  struct node {
    id first = no_id;
    id degree = 0;
    id_census entries;
    id_census exits;
  };

  [[nodiscard]] place& place_of(id i, id v) noexcept {
    return slots_[i].places[slots_[i].ends.from == v ? 0 : 1];
  }

  /// Only the gap between the ends is scrambled, so links that lie close share cache lines.
  [[nodiscard]] std::size_t bucket_of(link ends) const noexcept {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    const auto [low, high] = std::minmax(ends.from, ends.to);
    return static_cast<std::size_t>(low + ((high - low) * golden_ratio >> shift_)) &
           (buckets_.size() - 1);
  }

  void count_at_ends(id i, bool joins) noexcept {
    const link& ends = slots_[i].ends;
    node& from = nodes_[ends.from];
    node& to = nodes_[ends.to];
    for (node* end : {&from, &to})
      end->degree = joins ? end->degree + 1 : end->degree - 1;
    from.exits.change(i, joins);
    to.entries.change(i, joins);
    if (!ends.directed) {
      from.entries.change(i, joins);
      to.exits.change(i, joins);
    }
  }

  std::vector<node> nodes_;
  std::vector<slot> slots_;
  std::vector<id> buckets_;
  int shift_;
};

} // namespace netrel::detail::reduce
