// Doors, links, markers and their names, which are drawn over the ground in every frame.

import { boxAt, overlap, union } from "./chains.js";
import { amount } from "./dom.js";
import { COLOURS } from "./layers.js";
import { arrowhead } from "./pen.js";

/** @import { Pen } from "./pen.js" */
/** @import { Box, Pixel, Position } from "./types.js" */
/** @import { World } from "./world.js" */

/** The most names that are tried in one frame. */
const LABELS_TRIED = 300;
/** Characters of a name on the map. Hovering shows the rest. */
const LABEL_LENGTH = 28;

/** @type {(pen: Pen, world: World, closed: Set<string>) => void} */
export function drawDoors(pen, world, closed) {
  for (const { name, outline } of world.shown
    .flatMap((storey) => storey.doors)
    .filter((door) => overlap(door.outline.box, pen.box))) {
    pen.chains(outline);
    if (closed.has(name)) pen.fill(COLOURS.closedDoor).stroke({ colour: COLOURS.ink, width: 2 });
    else pen.fill(COLOURS.door, 0.6).stroke({ colour: COLOURS.door, width: 1.5 });
  }
}

/** @type {(pen: Pen, world: World) => void} */
export function drawLinks(pen, world) {
  for (const { ends, one_way } of world.links.filter((link) => overlap(union(link.ends.map(boxAt)), pen.box))) {
    const [from, to] = ends.map((end) => pen.camera.pixel(end));
    pen.pixelLines([[from, to]]).casedStroke({ colour: COLOURS.link, width: 2.5, dashes: [0.5, 5], cap: "round" });
    const heads = [arrowhead(from, to, 9), arrowhead(to, from, 9)].slice(0, one_way ? 1 : 2);
    pen.pixelLines(heads).casedStroke({ colour: COLOURS.link, width: 2.5, cap: "round" });
  }
}

/** @type {(pen: Pen, world: World) => void} */
export function drawMarkers(pen, world) {
  for (const { at } of world.markers.filter((marker) => overlap(boxAt(marker.at), pen.box))) {
    pen.circle(at, 5).fill(COLOURS.paper).stroke({ colour: COLOURS.ink, width: 2 });
  }
}

/**
 * A name that would cover another is left out until the view is nearer.
 * @type {(pen: Pen, world: World, shown: Set<string>, closed: Set<string>) => void}
 */
export function drawLabels(pen, world, shown, closed) {
  const { context, camera } = pen;
  /** @type {Box[]} */
  const taken = [];
  let tried = 0;
  /** @type {(name: string, suffix: string, at: Position, lift: number) => void} */
  const label = (name, suffix, at, lift) => {
    if (!overlap(boxAt(at), pen.box) || tried++ > LABELS_TRIED) return;
    const text = (name.length > LABEL_LENGTH ? `${name.slice(0, LABEL_LENGTH - 1)}…` : name) + suffix;
    const [[x, below], half] = [camera.pixel(at), context.measureText(text).width / 2 + 5];
    /** @type {[Pixel, Box]} */
    const [middle, box] = [
      [x, below - lift],
      [x - half, below - lift - 9, x + half, below - lift + 9],
    ];
    if (!text || taken.some((other) => overlap(box, other))) return;
    taken.push(box);
    context.beginPath();
    context.roundRect(box[0], box[1], 2 * half, 18, 4);
    pen.fill(COLOURS.ink, 0.82).text(text, middle, COLOURS.paper);
  };

  context.font = "12px system-ui, sans-serif";
  if (shown.has("markers")) for (const { name, at } of world.markers) label(name, "", at, 22);
  if (shown.has("doors")) {
    for (const { name, heart, size } of world.shown.flatMap((storey) => storey.doors)) {
      label(name, closed.has(name) ? " (closed)" : "", heart, 16 + Math.min(0.8 * Math.sqrt(size) * camera.scale, 30));
    }
  }
  if (shown.has("links")) {
    // Generated links are many, and share two names.
    const uses = new Map();
    for (const { name, ends } of world.links.filter(({ ends }) => overlap(boxAt(ends[0]), pen.box))) {
      const [from, to] = ends;
      if (uses.set(name, (uses.get(name) ?? 0) + 1).get(name) > 3) continue;
      label(name, "", [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, from[2]], 18);
    }
  }
  if (shown.has("areas"))
    for (const { name, cost, heart } of world.shown.flatMap((storey) => storey.areas))
      label(name, ` ×${amount(cost)}`, heart, 0);
}
