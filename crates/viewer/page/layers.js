// The colours, and the legend whose lines switch the layers.

import { element, find } from "./dom.js";

/** @import { Storey, World } from "./world.js" */

/**
 * The hues are from Okabe and Ito's set, which the colour-blind can tell apart, and match `navbake render`.
 * No hue stands alone: lines differ in dashes too, and regions have labels.
 */
export const COLOURS = {
  background: "#22272e",
  obstacle: "#414a56",
  shapeEdge: "#768391",
  margin: "#9c9484",
  mesh: "#eef1f4",
  islands: ["#b9c4d2", "#d5c8e0", "#a9c2bb"],
  portal: "#57606a",
  triangle: "#009e73",
  areas: ["#e69f00", "#56b4e9", "#009e73", "#f0e442"],
  door: "#cc79a7",
  closedDoor: "#882255",
  link: "#0072b2",
  gained: "#0072b2",
  lost: "#d55e00",
  path: "#d55e00",
  problem: "#aa3377",
  ink: "#14181d",
  paper: "#ffffff",
};

/**
 * @typedef {object} Layer
 * @property {string} id
 * @property {string} name
 * @property {string} hint
 * @property {"fill" | "line" | "dots" | "spot"} sample
 * @property {string} colour
 * @property {(world: World) => number} count How much a scene has for it.
 */

/** @param {string[]} colours */
function stripes(colours) {
  const share = 100 / colours.length;
  return `linear-gradient(90deg, ${colours.map((colour, index) => `${colour} 0 ${(index + 1) * share}%`)})`;
}

/** @type {(things: (storey: Storey) => unknown[]) => Layer["count"]} */
const onFloors = (things) => (world) => world.storeys.reduce((sum, storey) => sum + things(storey).length, 0);

/** @type {Layer[]} */
const LAYERS = [
  {
    id: "source",
    name: "Source shapes",
    hint: "The shapes as they were drawn",
    sample: "fill",
    colour: COLOURS.obstacle,
    count: onFloors((storey) => storey.shapes),
  },
  {
    id: "margin",
    name: "Lost to margin",
    hint: "Ground that the agent's size leaves out of the mesh",
    sample: "fill",
    colour: COLOURS.margin,
    count: onFloors((storey) => storey.ground.chains),
  },
  {
    id: "triangles",
    name: "Triangles",
    hint: "The triangles before merging",
    sample: "line",
    colour: COLOURS.triangle,
    count: onFloors((storey) => storey.triangleSides.chains),
  },
  {
    id: "polygons",
    name: "Polygons",
    hint: "The convex polygons that the game searches",
    sample: "line",
    colour: COLOURS.portal,
    count: (world) => world.polygons.chains.length,
  },
  {
    id: "heights",
    name: "Heights",
    hint: "Higher ground is lighter",
    sample: "fill",
    colour: stripes(["#7f8fc9", "#97d4bd", "#fbf7d5"]),
    count: onFloors((storey) => storey.bands),
  },
  {
    id: "islands",
    name: "Islands",
    hint: "Ground apart from the largest island is tinted",
    sample: "fill",
    colour: stripes(COLOURS.islands),
    count: (world) => world.scene.island_sizes.length - 1,
  },
  {
    id: "areas",
    name: "Areas",
    hint: "Ground with a name and a cost",
    sample: "fill",
    colour: stripes(COLOURS.areas.slice(0, 3)),
    count: onFloors((storey) => storey.areas),
  },
  {
    id: "doors",
    name: "Doors",
    hint: "The ground that each door blocks when closed",
    sample: "fill",
    colour: COLOURS.door,
    count: onFloors((storey) => storey.doors),
  },
  {
    id: "links",
    name: "Links",
    hint: "Jumps, ladders and teleporters",
    sample: "dots",
    colour: COLOURS.link,
    count: (world) => world.scene.links.length,
  },
  {
    id: "markers",
    name: "Markers",
    hint: "Named places",
    sample: "spot",
    colour: COLOURS.paper,
    count: (world) => world.scene.markers.length,
  },
  {
    id: "gained",
    name: "Ground gained",
    hint: "Only the new mesh has it",
    sample: "fill",
    colour: COLOURS.gained,
    count: onFloors((storey) => storey.gained.chains),
  },
  {
    id: "lost",
    name: "Ground lost",
    hint: "Only the old mesh has it",
    sample: "fill",
    colour: COLOURS.lost,
    count: onFloors((storey) => storey.lost.chains),
  },
];

export class Legend {
  /** The ids of the layers that are on. */
  shown = new Set(LAYERS.map((layer) => layer.id).filter((id) => id !== "triangles"));

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.lines = LAYERS.map((layer) => {
      const box = element("input", { type: "checkbox", checked: this.shown.has(layer.id) });
      box.addEventListener("change", () => {
        if (box.checked) this.shown.add(layer.id);
        else this.shown.delete(layer.id);
        onChange();
      });
      const sample = element("span", { className: `sample ${layer.sample}` });
      sample.style[layer.sample === "fill" ? "background" : "color"] = layer.colour;
      return { layer, line: element("label", { hidden: true }, box, sample, layer.name) };
    });
    find("layers", HTMLElement).append(...this.lines.map(({ line }) => line));
  }

  /** @param {World | null} world */
  describe(world) {
    for (const { layer, line } of this.lines) {
      const isEmpty = !world || layer.count(world) === 0;
      const needsLevel = ["source", "margin", "triangles"].includes(layer.id) && !world?.scene.has_source;
      const needsDiff = ["gained", "lost"].includes(layer.id) && !world?.scene.has_changes;
      line.hidden = needsLevel || needsDiff || (layer.id === "heights" && isEmpty);
      line.classList.toggle("empty", isEmpty);
      line.title = isEmpty ? `${layer.hint}: none here` : layer.hint;
    }
  }
}
