// The canvas: what it shows, from where, and when it is drawn.

import { Camera } from "./camera.js";
import { grown } from "./chains.js";
import { describe, probe, showCard } from "./details.js";
import { amount, coordinates, find } from "./dom.js";
import { drawDoors, drawLabels, drawLinks, drawMarkers } from "./features.js";
import { Floors } from "./floors.js";
import { listen } from "./gestures.js";
import { drawGround } from "./ground.js";
import { COLOURS, Legend } from "./layers.js";
import { Pen } from "./pen.js";
import { Problems } from "./problems.js";
import { Tiles } from "./tiles.js";
import { World } from "./world.js";

/** @import { PathTool } from "./paths.js" */
/** @import { Box, Pixel, Scene } from "./types.js" */

/** A scene with no more points than this is drawn whole in every frame. */
const FEW_POINTS = 2500;
/** The least and the most pixels across the level. */
const ZOOM_RANGE = [60, 2e7];

export class LevelMap {
  canvas = find("map", HTMLCanvasElement);
  legend = new Legend(() => this.#repaint());
  floors = new Floors(() => {
    this.#repaint();
    this.onMove();
  });
  problems = new Problems(this);
  camera = new Camera(1, [0, 0], false);
  /** @type {World | null} */
  world = null;
  /** @type {PathTool | null} Only a page that has a server can find paths. */
  tool = null;
  /** Called when the view has moved, or shows another floor. */
  onMove = () => {};

  #context = this.canvas.getContext("2d", { alpha: false });
  /** @type {Tiles | null} */
  #tiles = null;
  /** @type {Pixel | null} */
  #pointer = null;
  #isFrameDue = false;
  /** Until the user moves the view, it follows the window's size. */
  #isFitted = true;

  constructor() {
    listen(this);
    new ResizeObserver(() => (this.#isFitted ? this.fit() : this.#look(this.camera))).observe(this.canvas);
    addEventListener("resize", () => this.redraw());
  }

  /** @returns {Pixel} */
  get size() {
    return [Math.max(this.canvas.clientWidth, 1), Math.max(this.canvas.clientHeight, 1)];
  }

  /** @type {(scene: Scene | null, view: "keep" | "fit") => void} */
  show(scene, view) {
    const canKeep = this.world?.scene.y_down === scene?.y_down;
    this.world = scene && new World(scene);
    this.floors.describe(this.world, view === "keep");
    this.legend.describe(this.world);
    if (view === "fit" || !canKeep) this.fit();
    this.#repaint();
  }

  fit() {
    this.#look(this.world ? Camera.fitting(this.world.box, this.size, this.world.scene.y_down) : this.camera);
    this.#isFitted = true;
  }

  /**
   * Zooms to a box, with enough around it to tell where it is.
   * @param {Box} box
   */
  frame(box) {
    if (!this.world) return;
    const { extent, polygons, scene } = this.world;
    const around = Math.min(extent / 7, (3 * extent) / Math.sqrt(polygons.chains.length));
    this.#look(Camera.fitting(grown(box, around), this.size, scene.y_down));
  }

  /** @param {Pixel} by */
  pan(by) {
    this.#look(this.camera.panned(by));
  }

  /**
   * @param {number} factor
   * @param {Pixel} about
   */
  zoom(factor, about = [this.size[0] / 2, this.size[1] / 2]) {
    const [least, most] = ZOOM_RANGE.map((pixels) => pixels / (this.world?.extent ?? 1));
    this.#pointer = null;
    this.#look(this.camera.zoomed(Math.min(Math.max(this.camera.scale * factor, least), most), about));
  }

  /** @param {Pixel | null} pixel */
  hover(pixel) {
    this.#pointer = pixel;
    this.redraw();
  }

  /** @param {Pixel} pixel */
  spotAt(pixel) {
    return this.world && probe(this.world, this.camera, this.legend.shown, pixel);
  }

  /** Asks for a frame. Any number of calls before it make one. */
  redraw() {
    if (this.#isFrameDue) return;
    this.#isFrameDue = true;
    this.canvas.ariaBusy = "true";
    requestAnimationFrame(() => {
      this.#isFrameDue = false;
      this.#draw();
      this.canvas.ariaBusy = String(this.#isFrameDue);
    });
  }

  /** @param {Camera} camera */
  #look(camera) {
    [this.camera, this.#isFitted] = [camera, false];
    this.redraw();
    this.onMove();
  }

  #repaint() {
    this.#tiles?.close();
    this.#tiles = null;
    this.redraw();
  }

  #draw() {
    const { canvas, world, tool } = this;
    const [width, height] = this.size.map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (!this.#context) throw new Error("the browser gave no canvas to draw on");
    const pen = new Pen(this.#context, this.camera, devicePixelRatio);
    find("ruler", HTMLElement).hidden = !world;
    if (!world) return pen.clear();

    const [{ shown }, closed] = [this.legend, tool?.closed ?? new Set()];
    this.#drawGround(pen, world);
    tool?.drawUnder(pen, world);
    if (shown.has("doors")) drawDoors(pen, world, closed);
    this.#drawHover(pen, world);
    if (shown.has("links")) drawLinks(pen, world);
    tool?.drawWays(pen, world);
    if (shown.has("markers")) drawMarkers(pen, world);
    this.problems.draw(pen);
    drawLabels(pen, world, shown, closed);
    tool?.drawEnds(pen);
    this.#setRuler();
  }

  /** @type {(pen: Pen, world: World) => void} */
  #drawGround(pen, world) {
    const paint = (/** @type {Pen} */ pen) => drawGround(pen, world, this.legend.shown);
    if (world.scene.points.length <= 3 * FEW_POINTS) return paint(pen);
    if (this.#tiles?.density !== pen.density) {
      this.#tiles?.close();
      this.#tiles = new Tiles(paint, world.box, world.scene.y_down, pen.density);
    }
    if (this.#tiles.draw(pen)) this.redraw();
  }

  /** @type {(pen: Pen, world: World) => void} */
  #drawHover(pen, world) {
    const [pixel, { tool }] = [this.#pointer, this];
    const spot = pixel && this.spotAt(pixel);
    showCard(spot ? describe(world, spot, tool?.closed ?? null) : [], pixel ?? [0, 0]);
    find("pointer", HTMLElement).textContent = spot && coordinates(spot.position, 1 / this.camera.scale);
    if (!spot) return;
    this.canvas.style.cursor = !tool || tool.grab(pixel) ? "grab" : spot.door || spot.marker ? "pointer" : "crosshair";
    if (spot.polygon !== undefined) {
      pen
        .chains(world.polygons, { only: [spot.polygon] })
        .fill(COLOURS.link, 0.1)
        .stroke({ colour: COLOURS.link, width: 1 });
    }
  }

  #setRuler() {
    const most = 160 / this.camera.scale;
    const decade = 10 ** Math.floor(Math.log10(most));
    const length = decade * ([5, 2].find((step) => step * decade <= most) ?? 1);
    const ruler = find("ruler", HTMLElement);
    ruler.textContent = `${amount(length)} ${length === 1 ? "unit" : "units"}`;
    ruler.style.width = `${length * this.camera.scale}px`;
  }
}
