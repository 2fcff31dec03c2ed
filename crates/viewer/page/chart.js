// The chart of a game: its levels and the ways between them. A click on a level shows it.

import { layOut } from "./chart-layout.js";
import { find } from "./dom.js";

/** @import { Chart } from "./types.js" */

/** The size of a level's box, and of the cell that holds it, in pixels. */
const BOX = [104, 26];
const CELL = [120, 64];
const MOST_LETTERS = 14;

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} name */
function shortened(name) {
  const stem = name.replace(/.*\//, "").replace(/\.(tmx|tmj|json|svg|geojson|png|map|obj|gltf|glb)$/i, "");
  return stem.length > MOST_LETTERS ? `…${stem.slice(1 - MOST_LETTERS)}` : stem;
}

/**
 * An arrow from one box's edge to another's. It bows to its right, apart from the way back and from boxes between.
 * @type {(from: number[], to: number[]) => string}
 */
function arrow(from, to) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const bow = dy === 0 ? Math.min(40, Math.abs(dx) / 4) : 8;
  const length = Math.hypot(dx, dy);
  const bend = [from[0] + dx / 2 - (bow * dy) / length, from[1] + dy / 2 + (bow * dx) / length];
  const [start, end] = [from, to].map((middle) => {
    const share = Math.min(...[0, 1].map((axis) => (BOX[axis] / 2 + 2) / Math.abs(bend[axis] - middle[axis])), 1);
    return [0, 1].map((axis) => middle[axis] + share * (bend[axis] - middle[axis]));
  });
  return `M${start} Q${bend} ${end}`;
}

export class GameChart {
  #button = find("show-chart", HTMLButtonElement);
  #panel = find("chart", HTMLElement);
  #text = "";

  /** @param {(name: string) => void} pick Shows a level. */
  constructor(pick) {
    this.pick = pick;
    this.#button.addEventListener("click", () => this.#open(this.#button.ariaPressed !== "true"));
  }

  /**
   * @param {Chart | null} chart
   * @param {string} current The level on show.
   * @param {string[]} failed The levels that fail a check.
   */
  show(chart, current, failed) {
    const text = JSON.stringify([chart, current, failed]);
    if (text === this.#text) return;
    this.#text = text;
    this.#button.hidden = !chart;
    if (!chart) return this.#open(false);
    const places = layOut(chart).map((place) => place.map((own, axis) => own * CELL[axis]));
    const [right, bottom] = [0, 1].map((axis) => places.reduce((most, place) => Math.max(most, place[axis]), 0));
    const [width, height] = [2 * right + CELL[0], bottom + CELL[1]];
    const picture = shape("svg", { width, viewBox: `${-width / 2} ${-CELL[1] / 2} ${width} ${height}` });
    const head = { id: "head", viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 7, markerHeight: 7, orient: "auto" };
    picture.append(shape("marker", { ...head, markerUnits: "userSpaceOnUse" }, shape("path", { d: "M0 0 8 4 0 8z" })));
    /** @type {SVGElement[][]} The arrows at each level. */
    const arrows = chart.levels.map(() => []);
    for (const { from, to, warps, broken, is_border } of chart.ways.filter((way) => way.from !== way.to)) {
      const means = [is_border && "a border", warps > 0 && counted(warps, "warp"), broken > 0 && `${broken} broken`];
      const title = `${chart.levels[from].name} to ${chart.levels[to].name}: ${means.filter(Boolean).join(", ")}`;
      const kind = `way${broken > 0 ? " broken" : is_border ? " border" : ""}`;
      const way = shape("path", { class: kind, d: arrow(places[from], places[to]) }, shape("title", {}, title));
      for (const level of [from, to]) arrows[level].push(way);
      picture.append(way);
    }
    for (const [index, { name }] of chart.levels.entries()) {
      const box = this.#box(chart, index, failed.includes(name), arrows[index]);
      box.setAttribute("transform", `translate(${places[index]})`);
      box.ariaCurrent = String(name === current);
      picture.append(box);
    }
    find("chart-picture", HTMLElement).replaceChildren(picture);
  }

  /** @type {(chart: Chart, index: number, hasFailed: boolean, arrows: SVGElement[]) => SVGElement} */
  #box({ levels, ways, start }, index, hasFailed, arrows) {
    const { name, is_cut_off, dead_ends } = levels[index];
    const broken = ways.reduce((sum, way) => sum + (way.from === index ? way.broken : 0), dead_ends);
    const remarks = [index === start && "the start", is_cut_off && "cut off", hasFailed && "fails"];
    const title = [name, ...remarks, broken > 0 && counted(broken, "broken warp")].filter(Boolean).join(", ");
    const isBad = hasFailed || broken > 0;
    const kind = `level${isBad ? " failed" : ""}${is_cut_off ? " cut-off" : ""}`;
    const box = shape(
      "g",
      { class: kind, role: "button", tabindex: 0, "aria-label": title },
      shape("title", {}, title),
      shape("rect", { x: -BOX[0] / 2, y: -BOX[1] / 2, width: BOX[0], height: BOX[1], rx: 5 }),
      shape("text", {}, `${isBad ? "✕ " : index === start ? "▶ " : ""}${shortened(name)}`),
    );
    const pick = () => {
      this.#open(false);
      this.pick(name);
    };
    box.addEventListener("click", pick);
    box.addEventListener("keydown", ({ key }) => (key === "Enter" || key === " ") && pick());
    for (const event of ["pointerenter", "pointerleave"]) {
      box.addEventListener(event, () => arrows.forEach((way) => way.classList.toggle("lit", event === "pointerenter")));
    }
    return box;
  }

  /** @param {boolean} isOpen */
  #open(isOpen) {
    this.#panel.hidden = !isOpen;
    this.#button.ariaPressed = String(isOpen);
    if (isOpen) this.#panel.querySelector('[aria-current="true"]')?.scrollIntoView({ block: "center" });
  }
}
