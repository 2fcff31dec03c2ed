// The two ends, the closed doors, and what the runtime answers for them.

import { amount, coordinates, element, find } from "./dom.js";
import { drawFlow, flowGrid } from "./flow.js";
import { COLOURS } from "./layers.js";
import { ask, oneAtATime } from "./server.js";

/** @import { LevelMap } from "./map.js" */
/** @import { Pen, Stroke } from "./pen.js" */
/** @import { Pixel, Position, Way } from "./types.js" */
/** @import { World } from "./world.js" */

/** An end's radius, in pixels. */
const END = 10;

/** Each is thinner than the one under it, so that all three show where they run together. */
const MODES = [
  {
    mode: "auto",
    hint: "The cheapest path, which the game gets by default",
    stroke: { colour: COLOURS.path, width: 6 },
  },
  { mode: "astar", hint: "A* and the funnel", stroke: { colour: COLOURS.areas[1], width: 3.5, dashes: [9, 7] } },
  {
    mode: "shortest",
    hint: "The exact shortest walk, which ignores costs and links",
    stroke: { colour: COLOURS.ink, width: 1.5 },
  },
];

export class PathTool {
  /** @type {Set<string>} */
  closed = new Set();
  /** @type {Position[]} The start, then the goal. */
  #ends = [];
  /** @type {Way[]} */
  #ways = [];
  /** @type {number[][]} */
  #arrows = [];
  #meshId = 0;
  #corridor = find("corridor", HTMLInputElement);
  #flow = find("flow", HTMLInputElement);

  /** @param {LevelMap} map */
  constructor(map) {
    this.map = map;
    this.rows = MODES.map(({ mode, hint, stroke }) => {
      const box = element("input", { type: "checkbox", checked: true, onchange: () => map.redraw() });
      const sample = element("span", { className: `sample ${stroke.dashes ? "dashes" : "line"}` });
      Object.assign(sample.style, { color: stroke.colour, fontSize: `${stroke.width}px` });
      const cells = ["length", "cost", "time"].map((figure) => element("td", { id: `${mode}-${figure}` }));
      const name = element("th", { scope: "row" }, element("label", { title: hint }, box, sample, mode));
      find("ways", HTMLElement).append(element("tr", {}, name, ...cells));
      return { mode, stroke, box, cells };
    });
    this.#corridor.addEventListener("change", () => map.redraw());
    this.#flow.addEventListener("change", () => this.refresh());
    find("clear", HTMLElement).addEventListener("click", () => this.clear());
    find("swap", HTMLElement).addEventListener("click", () => this.#setEnds(this.#ends.toReversed()));
    map.onMove = this.#askFlow;
    this.#tell();
  }

  /**
   * Takes up the map's new mesh. The ends and the doors of the same level stay as they were.
   * @type {(id: number, isSameLevel: boolean) => void}
   */
  meshChanged(id, isSameLevel) {
    const doors = [...new Set(this.map.world?.storeys.flatMap((storey) => storey.doors.map((door) => door.name)))];
    this.closed = new Set(doors.filter((name) => isSameLevel && this.closed.has(name)));
    [this.#meshId, this.#ways] = [id, []];
    const switches = find("doors", HTMLElement);
    switches.replaceChildren();
    for (const name of doors) {
      const box = element("input", { type: "checkbox", value: name, onchange: () => this.#toggle(name) });
      switches.append(element("label", {}, box, name));
    }
    find("door-list", HTMLElement).hidden = doors.length === 0;
    this.#setEnds(isSameLevel ? this.#ends : []);
  }

  /** @param {Pixel} pixel */
  click(pixel) {
    const spot = this.map.spotAt(pixel);
    if (spot?.door && !spot.marker) this.#toggle(spot.door.name);
    else if (spot) this.#setEnds([...(this.#ends.length === 1 ? this.#ends : []), spot.marker?.at ?? spot.position]);
  }

  /**
   * What carries the end under the pointer, if there is one.
   * @param {Pixel} pixel
   */
  grab([x, y]) {
    const pixels = this.#ends.map((end) => this.map.camera.pixel(end));
    const index = pixels.findLastIndex((end) => Math.hypot(end[0] - x, end[1] - y) <= END + 2);
    if (index < 0) return undefined;
    return (/** @type {Pixel} */ pixel) => {
      const spot = this.map.spotAt(pixel);
      if (spot && index < this.#ends.length) this.#setEnds(this.#ends.with(index, spot.marker?.at ?? spot.position));
    };
  }

  clear() {
    this.#setEnds([]);
  }

  /** Asks the runtime again. */
  refresh() {
    this.#tell();
    this.#askWays();
    this.#askFlow();
  }

  /** @type {(pen: Pen, world: World) => void} */
  drawUnder(pen, world) {
    const first = this.#shownWays().find(({ way }) => !way.failure);
    if (first && this.#corridor.checked) {
      const stroke = { colour: COLOURS.path, width: 1, opacity: 0.6 };
      const only = first.way.corridor.filter((polygon) => world.shows(world.scene.polygon_floors[polygon]));
      pen.chains(world.polygons, { only }).fill(COLOURS.path, 0.18).stroke(stroke);
    }
    drawFlow(pen, this.#arrows);
  }

  /** @type {(pen: Pen, world: World) => void} */
  drawWays(pen, world) {
    for (const { way, stroke } of this.#shownWays()) {
      /** @type {Position[][]} */
      const walks = [[]];
      /** @type {Position[][]} */
      const elsewhere = [];
      way.points.forEach((point, step) => {
        walks[walks.length - 1].push(point);
        const isElsewhere = !world.shows(way.step_floors[step] ?? null);
        if (isElsewhere) elsewhere.push(way.points.slice(step, step + 2));
        if (isElsewhere || way.link_steps.includes(step)) walks.push([]);
      });
      pen.lines(elsewhere).stroke({ ...stroke, opacity: 0.3 });
      pen.lines(walks).stroke(stroke);
      const jumps = way.link_steps.map((step) => way.points.slice(step, step + 2));
      pen.lines(jumps).stroke({ ...stroke, dashes: [0.5, 9], cap: "round" });
    }
  }

  /** @param {Pen} pen */
  drawEnds(pen) {
    pen.context.font = "bold 12px system-ui, sans-serif";
    this.#ends.forEach((end, index) => {
      pen.circle(end, END).fill(COLOURS.ink).stroke({ colour: COLOURS.paper, width: 2 });
      pen.text("AB"[index], pen.camera.pixel(end), COLOURS.paper);
    });
  }

  /** @returns {{way: Way, stroke: Stroke}[]} */
  #shownWays() {
    const rows = this.rows.filter((row) => row.box.checked);
    return rows.flatMap(({ mode, stroke }) =>
      this.#ways.filter((way) => way.mode === mode).map((way) => ({ way, stroke })),
    );
  }

  /** @param {Position[]} ends */
  #setEnds(ends) {
    this.#ends = ends;
    if (ends.length < 2) this.#ways = [];
    this.refresh();
  }

  /** @param {string} door */
  #toggle(door) {
    if (!this.closed.delete(door)) this.closed.add(door);
    this.refresh();
  }

  /**
   * An answer, or none if the mesh was replaced meanwhile or the server is gone. The status tells of both.
   * @type {(path: string, question: object) => Promise<any[]>}
   */
  async #ask(path, question) {
    const mesh = this.#meshId;
    const answer = await ask(path, { ...question, mesh, closed: [...this.closed] }).catch(() => []);
    return mesh === this.#meshId ? answer : [];
  }

  #askWays = oneAtATime(async () => {
    const [from, to] = this.#ends;
    const ways = to ? await this.#ask("ways", { from, to }) : [];
    this.#ways = this.#ends.length === 2 ? ways : [];
    this.#tell();
  });

  #askFlow = oneAtATime(async () => {
    const goal = this.#flow.checked && this.#ends.at(-1);
    const only = this.map.world?.only;
    const isAsked = goal && only?.index !== null;
    const floor = only?.index ?? null;
    this.#arrows = isAsked ? await this.#ask("flow", { goal, floor, ...flowGrid(this.map.camera, this.map.size) }) : [];
    this.map.redraw();
  });

  /** Brings the panel and the map up to date. */
  #tell() {
    for (const { mode, cells } of this.rows) {
      const way = this.#ways.find((way) => way.mode === mode);
      const figures = way && !way.failure ? [amount(way.length), amount(way.cost), duration(way.micros)] : [];
      cells.forEach((cell, index) => (cell.textContent = figures[index] ?? (way && index === 0 ? "none" : "–")));
    }
    const grain = (this.map.world?.extent ?? 1) / 5000;
    const [from, to] = this.#ends.map((end) => coordinates(end, grain));
    const failure = this.#ways.at(0)?.failure;
    const prompt = from ? "Click the map again to place the goal, B." : "Click the map to place the start, A.";
    const line = find("ends", HTMLElement);
    line.textContent = failure ?? (to ? `From ${from} to ${to}` : prompt);
    line.classList.toggle("failure", Boolean(failure));
    find("swap", HTMLButtonElement).disabled = !to;
    find("clear", HTMLButtonElement).disabled = !from;
    for (const box of find("doors", HTMLElement).querySelectorAll("input")) box.checked = this.closed.has(box.value);
    this.map.redraw();
  }
}

/** @param {number} micros */
function duration(micros) {
  return micros < 1000 ? `${amount(micros, 2)} µs` : `${amount(micros / 1000, 2)} ms`;
}
