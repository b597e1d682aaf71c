// SPDX-License-Identifier: BSL-1.0
#pragma once

#include <string_view>

// The page's style sheet and script. All that it says can be read without the script.
namespace netrel::detail::report {

inline constexpr std::string_view style_sheet = R"css(
:root { --ink: #17212e; --soft: #586577; --rule: #e3e7ed; --blue: #0b63a8; --red: #c8500a; }
* { box-sizing: border-box; }
body { margin: 0; background: #f3f5f8; color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif; }
header { background: #16263b; color: #fff; padding: 34px 0 78px; }
header > div, main { max-width: 1140px; margin: 0 auto; padding: 0 24px; }
h1 { margin: 0; font-size: 14px; font-weight: 400; color: #b4c3d6; }
h1 b { color: #fff; margin-right: 10px; font-size: 16px; }
#answer { margin: 14px 0 6px; font-size: 28px; line-height: 1.28; max-width: 36em; }
#answer b { color: #ffc970; }
#meaning, #certainty { margin: 0; font-size: 16px; color: #c9d5e4; }
main { display: flex; flex-wrap: wrap; gap: 18px; margin-top: -50px; padding-bottom: 40px; }
section, #tiles > div { background: #fff; border: 1px solid var(--rule); border-radius: 10px; }
section { flex: 1 1 420px; min-width: 0; padding: 20px 22px; break-inside: avoid; }
.wide { flex: 1 1 100%; }
h2 { margin: 0; font-size: 17px; }
h2 + p { margin: 2px 0 14px; color: var(--soft); font-size: 13.5px; }
#tiles { display: flex; flex-wrap: wrap; gap: 18px; margin: 0; }
#tiles > div { flex: 1 1 auto; min-width: 150px; padding: 14px 18px; }
dt { color: var(--soft); font-size: 12px; letter-spacing: .05em; text-transform: uppercase; }
dd { margin: 0; font-size: 19px; font-weight: 600; }
dd + dd { color: var(--soft); font-size: 13px; font-weight: 400; }
svg { display: block; width: 100%; }
svg text { text-anchor: middle; font-size: 12px; fill: var(--soft); }
#map { background: #fafbfd; border-radius: 6px; cursor: grab; user-select: none; }
#map text { fill: #2c394a; stroke: #fafbfd; stroke-width: 3.5px; stroke-linejoin: round;
  paint-order: stroke; pointer-events: none; }
#map .strong { font-size: 14px; font-weight: 700; fill: var(--blue); }
.pin { transform: scale(var(--pin, 1)); }
.link path { fill: none; stroke-linecap: round; vector-effect: non-scaling-stroke; }
.link .hit { stroke: transparent; stroke-width: 11px; }
.link .proposed { stroke: #12a150; stroke-width: 3px; stroke-dasharray: 7 6; }
.node .hit { fill: transparent; }
.dot { stroke: #55637a; }
.guessed .dot { stroke-dasharray: 2 2; }
.end { fill: var(--blue); stroke: #fff; stroke-width: 2px; stroke-linejoin: round; }
.link:hover .hit, .link.lit .hit { stroke: #3db2ff90; }
.link.lit .hit { stroke-width: 18px; }
.node:hover .hit, .node.lit .hit { fill: #3db2ff90; stroke: #3db2ff90; stroke-width: 7px; }
#legend, .key { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 20px; margin: 0;
  color: var(--soft); font-size: 12.5px; }
#legend { margin-top: 12px; }
#legend > span, .key span { display: flex; align-items: center; gap: 7px; }
#legend svg { width: 20px; }
#ramp { width: 200px; height: 9px; border-radius: 5px; }
#zoom { margin-left: auto; }
button { min-width: 30px; height: 28px; border: 1px solid #cbd2dc; border-radius: 6px;
  background: #fff; color: inherit; font: inherit; cursor: pointer; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13.5px;
  font-variant-numeric: tabular-nums; }
th, td { padding: 6px 0 6px 14px; text-align: right; white-space: nowrap; font-weight: 400; }
tr > :first-child { padding-left: 0; text-align: left; white-space: normal; min-width: 8em; }
thead th { color: var(--soft); font-size: 12px; }
tbody tr { border-top: 1px solid var(--rule); }
tbody tr:hover, tbody tr:focus { background: #eef6fd; outline: none; }
tr[data-show] { cursor: pointer; }
.bar { width: 104px; min-width: 60px; }
.bar i { display: block; height: 8px; min-width: 2px; border-radius: 4px; }
#cuts span { display: inline-block; margin: 1px 5px 1px 0; padding: 0 7px; border-radius: 4px;
  background: #eef1f5; }
#warnings { background: #fff8e8; border-color: #e8c36a; }
#warnings ul { margin: 0; padding-left: 20px; font-size: 13.5px; }
.changed { font-weight: 700; color: #9c3d05; }
.chart { max-width: 580px; margin: 0 auto; }
.chart line { stroke: var(--rule); }
.chart .side { text-anchor: end; }
.chart .title { fill: var(--ink); }
.chart polyline { fill: none; stroke: currentColor; stroke-width: 2px; stroke-linejoin: round; }
.chart circle { fill: currentColor; stroke: transparent; stroke-width: 12px; }
.chart circle:hover { stroke: #3db2ff60; }
.key { justify-content: center; margin-bottom: 6px; }
.key i { width: 20px; border-top: 3px solid; }
.first { color: var(--blue); }
.second { color: var(--red); }
.third { color: #586577; }
.second polyline { stroke-dasharray: 6 4; }
.third polyline { stroke-dasharray: 2 4; }
.key .second { border-top-style: dashed; }
.key .third { border-top-style: dotted; }
.key .mark { width: 10px; border: 5px solid; border-radius: 50%; }
.mark { color: var(--ink); }
footer { color: var(--soft); font-size: 13px; }
footer p { margin: 0 0 4px; }
#tip { position: fixed; max-width: 340px; padding: 9px 12px; border-radius: 7px; font-size: 13px;
  background: #16263b; color: #fff; pointer-events: none; box-shadow: 0 4px 14px #0004; }
#tip div { display: flex; justify-content: space-between; gap: 20px; }
#tip div:first-child { font-weight: 700; }
#tip span:first-child:not(:only-child) { color: #b4c3d6; }
@media (max-width: 820px) {
  header > div, main { padding-inline: 12px; } #answer { font-size: 22px; } }
@media print { body { background: none; print-color-adjust: exact; } #zoom { display: none; } }
)css";

// Names reach the tip through textContent, so they stay text.
inline constexpr std::string_view script = R"js(
const tip = document.getElementById('tip'), map = document.getElementById('map');
const add = (parent, tag) => parent.appendChild(document.createElement(tag));
function showTip(event) {
  const text = event.target.closest?.('[data-tip]')?.dataset.tip;
  tip.hidden = !text;
  if (!text) return;
  tip.replaceChildren();
  for (const line of text.split('\n')) {
    const row = add(tip, 'div');
    for (const cell of line.split('\t')) add(row, 'span').textContent = cell;
  }
  const fit = (at, size, room) => Math.max(0, at + 16 + size < room ? at + 16 : at - 12 - size);
  tip.style.left = tip.style.top = 0;
  tip.style.left = fit(event.clientX, tip.offsetWidth, innerWidth - 20) + 'px';
  tip.style.top = fit(event.clientY, tip.offsetHeight, innerHeight) + 'px';
}
for (const kind of ['pointermove', 'pointerdown']) addEventListener(kind, showTip);
addEventListener('scroll', () => tip.hidden = true);

const view = map.viewBox.baseVal, whole = {width: view.width, height: view.height};
function look(x, y, width) {
  view.width = Math.min(whole.width, Math.max(whole.width / 100, width));
  view.height = view.width * whole.height / whole.width;
  view.x = Math.max(0, Math.min(x - view.width / 2, whole.width - view.width));
  view.y = Math.max(0, Math.min(y - view.height / 2, whole.height - view.height));
  map.style.setProperty('--pin', view.width / whole.width);
}
const move = (dx, dy, factor) =>
  look(view.x + view.width / 2 + dx, view.y + view.height / 2 + dy, view.width * factor);
function zoomAt(event, factor) {
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
  move((at.x - view.x - view.width / 2) * (1 - factor),
       (at.y - view.y - view.height / 2) * (1 - factor), factor);
  event.preventDefault();
}
map.addEventListener('dblclick', event => zoomAt(event, 0.5));
map.addEventListener('wheel', event => {
  if (event.ctrlKey || event.metaKey) zoomAt(event, Math.exp(Math.sign(event.deltaY) / 6));
}, {passive: false});
map.addEventListener('pointermove', event => {
  const unit = view.width / map.getBoundingClientRect().width;
  if (event.buttons === 1) move(-event.movementX * unit, -event.movementY * unit, 1);
});
for (const button of document.querySelectorAll('[data-zoom]'))
  button.onclick = () => move(0, 0, Number(button.dataset.zoom));

for (const row of document.querySelectorAll('[data-show]')) {
  const members = row.dataset.show.trim().split(' ').map(id => document.getElementById(id));
  row.onpointerenter = row.onfocus = () => {
    for (const lit of map.querySelectorAll('.lit')) lit.classList.remove('lit');
    for (const member of members) member.classList.add('lit');
  };
  row.onpointerleave = () => {
    if (row !== document.activeElement) for (const member of members) member.classList.remove('lit');
  };
  row.onclick = () => {
    const boxes = members.map(member => member.getBBox());
    const left = Math.min(...boxes.map(b => b.x)), right = Math.max(...boxes.map(b => b.x + b.width));
    const top = Math.min(...boxes.map(b => b.y)), bottom = Math.max(...boxes.map(b => b.y + b.height));
    look((left + right) / 2, (top + bottom) / 2,
         3 * Math.max(80, right - left, (bottom - top) * whole.width / whole.height));
    map.scrollIntoView({block: 'nearest'});
  };
  row.onkeydown = event => event.key === 'Enter' && row.onclick();
}
)js";

} // namespace netrel::detail::report
