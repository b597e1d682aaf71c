// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <netrel/core/detail/portable.hpp>
#include <netrel/decomposition/detail/schedule.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace netrel::detail::decomposition {

using hops = std::int16_t;
/// Stands for no path. Three of these add up without overflow.
inline constexpr hops too_far = 10000;

/// Path lengths among a few places, in rows padded for vector instructions.
class hop_matrix {
public:
  hop_matrix() = default;
  hop_matrix(std::size_t rows, std::size_t columns)
      : stride_((columns + lanes - 1) / lanes * lanes), cells_(rows * stride_, too_far) {}

  [[nodiscard]] hops* operator[](std::size_t row) noexcept { return &cells_[row * stride_]; }
  [[nodiscard]] const hops* operator[](std::size_t row) const noexcept {
    return &cells_[row * stride_];
  }

  void clear_row(std::size_t row) noexcept { std::fill_n((*this)[row], stride_, too_far); }

  /// Shortens `row` with the paths that go `first` hops and then on as in `onward`.
  void relax(std::size_t row, hops first, const hops* onward) noexcept {
    hops* const lengths = (*this)[row];
    for (std::size_t at = 0; at < stride_; at += lanes) {
      vector known{};
      vector offered{};
      std::memcpy(&known, lengths + at, sizeof known);
      std::memcpy(&offered, onward + at, sizeof offered);
      known = least(offered + vector::every(first), known);
      std::memcpy(lengths + at, &known, sizeof known);
    }
  }

private:
  using vector = short_vector<hops>;
  static constexpr std::size_t lanes = vector::size;
  std::size_t stride_ = 0;
  std::vector<hops> cells_;
};

/// Measures the shortest paths that lie all inside a region, or all outside, with every piece up.
class hop_surveyor {
public:
  hop_surveyor(const instance& problem, hops limit)
      : arcs_(problem.node_count), distance_(problem.node_count, too_far), limit_(limit) {
    for (id p = 0; p < count(problem.pieces); ++p) {
      const piece& one = problem.pieces[p];
      arcs_[one.ends.from].push_back({one.ends.to, p, one.length});
      if (!one.ends.directed)
        arcs_[one.ends.to].push_back({one.ends.from, p, one.length});
    }
  }

  /// The diagonal is `too_far`: to stay put is no path.
  [[nodiscard]] hop_matrix among(std::span<const id> places, const piece_range& area, bool inside) {
    hop_matrix lengths(places.size(), places.size());
    for (std::size_t from = 0; from < places.size(); ++from) {
      search(places[from], area, inside);
      for (std::size_t to = 0; to < places.size(); ++to)
        if (to != from)
          lengths[from][to] = distance_[places[to]];
      for (const id node : touched_)
        distance_[node] = too_far;
    }
    return lengths;
  }

private:
  struct arc {
    id node;
    id position;
    hops length;
  };

  /// Pieces have length 0 or 1, so it goes a level at a time, and a level can grow as it is read.
  void search(id start, const piece_range& area, bool inside) {
    distance_[start] = 0;
    touched_.assign(1, start);
    for (level_ = touched_; !level_.empty(); level_.swap(next_level_))
      for (next_level_.clear(); !level_.empty();) {
        const id node = level_.back();
        level_.pop_back();
        for (const arc& out : arcs_[node]) {
          const auto length = static_cast<hops>(distance_[node] + out.length);
          if (area.contains(out.position) != inside || length > limit_ ||
              length >= distance_[out.node])
            continue;
          distance_[out.node] = length;
          touched_.push_back(out.node);
          (out.length == 0 ? level_ : next_level_).push_back(out.node);
        }
      }
  }

  std::vector<std::vector<arc>> arcs_;
  std::vector<hops> distance_;
  std::vector<id> touched_;
  std::vector<id> level_, next_level_;
  hops limit_;
};

} // namespace netrel::detail::decomposition
