// What lies under the pointer, and the card that tells of it.

import { distanceToSegment } from "./chains.js";
import { amount, element, find } from "./dom.js";

/** @import { Camera } from "./camera.js" */
/** @import { Pixel } from "./types.js" */
/** @import { World } from "./world.js" */

/** How near the pointer must be to something small, in pixels. */
const REACH = 8;

/**
 * Things on hidden layers are not found.
 * @param {World} world
 * @param {Camera} camera
 * @param {Set<string>} shown
 * @param {Pixel} pixel
 */
export function probe(world, camera, shown, pixel) {
  const [flat, reach] = [camera.position(pixel), REACH / camera.scale];
  const { storey, polygon, position } = world.topAt(flat);
  /** @type {<T>(layer: string, things: T[], isHere: (thing: T) => boolean) => T | undefined} */
  const pick = (layer, things, isHere) => (shown.has(layer) ? things.find(isHere) : undefined);
  return {
    storey,
    polygon,
    position,
    marker: pick(
      "markers",
      world.markers.toSorted((a, b) => b.at[2] - a.at[2]),
      ({ at }) => distanceToSegment(flat, at, at) <= reach,
    ),
    link: pick("links", world.links, ({ ends }) => distanceToSegment(flat, ...ends) <= reach),
    door: pick(
      "doors",
      storey.doors,
      ({ outline }) => outline.winding(flat) !== 0 || outline.passesWithin(flat, reach / 3),
    ),
    area: pick("areas", storey.areas, ({ outline }) => outline.winding(flat) !== 0),
  };
}

/** @typedef {ReturnType<typeof probe>} Spot */

/**
 * @param {World} world
 * @param {Spot} spot
 * @param {Set<string> | null} closed `null` where doors cannot be closed.
 */
export function describe(world, { storey, position, polygon, marker, link, door, area }, closed) {
  const { island_sizes, polygon_islands, polygons } = world.scene;
  const lines = [];
  if (marker) lines.push(["Marker", marker.name]);
  if (link) lines.push(["Link", `${link.name}, ${link.one_way ? "one way" : "both ways"}, cost ${amount(link.cost)}`]);
  if (door)
    lines.push(["Door", closed ? `${door.name}: click to ${closed.has(door.name) ? "open" : "close"}` : door.name]);
  if (area) lines.push(["Area", `${area.name}, cost ×${amount(area.cost)}`]);
  for (const change of /** @type {const} */ (["gained", "lost"])) {
    if (world.shown.some((own) => own[change].winding(position) !== 0)) lines.push(["Change", `ground ${change}`]);
  }
  if (polygon !== undefined) {
    const island = polygon_islands[polygon];
    if (storey.name) lines.push(["Floor", storey.name]);
    lines.push(["Polygon", `${polygon}, with ${polygons[polygon].length} corners`]);
    lines.push(["Island", `${island + 1} of ${island_sizes.length}, area ${amount(island_sizes[island])}`]);
  } else if (storey.ground.winding(position) !== 0) {
    lines.push(["Margin", "ground, but left out of this agent's mesh"]);
  }
  for (const { role, origin } of storey.shapesAt(position).slice(-3).reverse()) lines.push(["Source", origin || role]);
  return lines;
}

/**
 * Shows the card in a corner, where it does not hide the path being tried. With no lines it is hidden.
 * @type {(lines: string[][], pointer: Pixel) => void}
 */
export function showCard(lines, [x, y]) {
  const card = find("details", HTMLElement);
  card.hidden = lines.length === 0;
  card.replaceChildren(...lines.flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]));
  card.classList.toggle("aside", x < card.offsetWidth + 40 && y > card.offsetTop - 30);
}
