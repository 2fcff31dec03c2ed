// Where each level of a game goes on its chart.
//
// A level's row is the number of ways between it and the start, or between it and the best joined level of a part that
// the start does not touch. Within a row, levels stand in the order of those that lead to them, so few lines cross.

/** @import { Chart } from "./types.js" */

/** A longer row is wrapped, so that the chart grows downward. */
const WIDEST = 8;

/**
 * @param {Chart} chart
 * @returns {[number, number][]} The column and the row of each level. Rows are centred on column 0.
 */
export function layOut({ levels, ways, start }) {
  const neighbours = levels.map(() => new Set());
  for (const { from, to } of ways) {
    neighbours[from].add(to);
    neighbours[to].add(from);
  }
  const roots = [...levels.keys()].sort((one, other) => neighbours[other].size - neighbours[one].size);
  if (start !== null) roots.unshift(start);
  /** @type {number[][]} */
  const rows = [];
  /** @type {number[]} */
  const loners = [];
  const placed = new Set();
  for (const root of roots) {
    if (placed.has(root)) continue;
    placed.add(root);
    if (root !== start && [...neighbours[root]].every((other) => other === root)) {
      loners.push(root);
      continue;
    }
    for (let row = [root]; row.length > 0;) {
      rows.push(row);
      row = [...new Set(row.flatMap((level) => [...neighbours[level]]))].filter((level) => !placed.has(level));
      for (const level of row) placed.add(level);
    }
  }
  /** @type {[number, number][]} */
  const places = [];
  let y = 0;
  for (const row of [...rows, loners]) {
    for (let first = 0; first < row.length; first += WIDEST, y += 1) {
      const part = row.slice(first, first + WIDEST);
      for (const [x, level] of part.entries()) places[level] = [x - (part.length - 1) / 2, y];
    }
  }
  return places;
}
