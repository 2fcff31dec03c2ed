import assert from "node:assert/strict";
import { after, test } from "node:test";

import { COLOURS } from "../page/layers.js";
import { YARD, block, launch, setUp } from "./rig.js";

const browser = await launch();
after(() => browser.close());

async function view(t, level, ...flags) {
  const { desk, open } = setUp(t, browser);
  desk.write("yard.json", level);
  const url = await desk.view("yard.json", ...flags);
  const tab = await open(url);
  await tab.reads("#stage", /Up to date|fail/);
  return { desk, tab, url };
}

/** The length of a line through some points, as the page rounds it. */
function length(...points) {
  const steps = points.slice(1).map(([x, y], index) => Math.hypot(x - points[index][0], y - points[index][1]));
  return String(Number(steps.reduce((sum, step) => sum + step).toPrecision(5)));
}

test("a designer finds a path, closes a door, and sees each save", async (t) => {
  const { desk, tab } = await view(t, YARD);
  await tab.click([1, 8]);
  await tab.click([19, 8]);
  for (const mode of ["auto", "astar", "shortest"]) await tab.reads(`#${mode}-length`, "18");
  await tab.reads("#auto-time", /^[\d.]+ [µm]s$/);

  await tab.click([10, 9]);
  await tab.reads("#shortest-length", length([1, 8], [9, 2], [11, 2], [19, 8]));
  await tab.shows([10.5, 6.5], COLOURS.closedDoor);

  const fitted = await tab.bearings();
  await tab.drag([15, 9], [14.5, 9.5]);
  await tab.page.mouse.wheel(0, 100);
  const bearings = await tab.bearings();
  assert.notDeepEqual(bearings, fitted);
  await tab.shows([10.5, 1.25], COLOURS.mesh);

  desk.write("yard.json", { ...YARD, obstacles: [block(9, 1, 11, 6)] });
  await tab.reads("#shortest-length", length([1, 8], [9, 1], [11, 1], [19, 8]));
  await tab.shows([10.5, 1.25], COLOURS.obstacle);
  assert.deepEqual(await tab.bearings(), bearings);

  desk.write("yard.json", '{\n"walkable": [}');
  await tab.reads("#banner", /last good one[^]*yard\.json:2/);
  await tab.shows([10.5, 1.25], COLOURS.obstacle);
  await tab.click([10, 9]);
  await tab.reads("#shortest-length", "18");

  desk.write("yard.json", YARD);
  await tab.shows([10.5, 1.25], COLOURS.mesh);
  assert(await tab.page.isHidden("#banner"));
});

test("dragging an end tells the cost, or why there is no path", async (t) => {
  const areas = [{ name: "mud", cost: 3, ...block(13, 0, 15, 10) }];
  const { tab } = await view(t, { ...YARD, areas, markers: { ...YARD.markers, well: [5, 8] } });
  await tab.click([1, 8]);
  await tab.click([5, 8]);
  await tab.reads("#auto-cost", "4");
  await tab.drag([5, 8], [19, 8]);
  await tab.reads("#auto-cost", "22");
  await tab.reads("#shortest-cost", "18");
  await tab.drag([19, 8], [10, 4]);
  await tab.reads("#ends", /^B is off the mesh/);
  await tab.page.keyboard.press("Escape");
  await tab.reads("#ends", /place the start/);
});

test("every switch changes the map, and changes it back", async (t) => {
  const level = {
    ...YARD,
    walkable: [...YARD.walkable, block(22, 0, 26, 10)],
    areas: [{ name: "mud", cost: 3, ...block(13, 0, 15, 10) }],
    links: [{ name: "jump", from: [19, 2], to: [23, 2] }],
  };
  const { tab } = await view(t, level, "--radius", "0.5");
  await tab.click([1, 8]);
  await tab.click([19, 8]);
  await tab.reads("#auto-length", "18");
  await tab.page.mouse.move(0, 0);
  await tab.drawn();
  const picture = () => tab.page.evaluate(() => document.querySelector("canvas").toDataURL());
  const before = await picture();
  const switches = await tab.page.locator("aside label:visible").all();
  assert.equal(switches.length, 15);
  for (const label of switches) {
    for (const isSame of [false, true]) {
      await label.click();
      const seen = await tab.until(picture, (now) => (now === before) === isSame);
      assert.equal(seen === before, isSame, await label.innerText());
    }
  }
});

test("another radius shows its margin and the check that it fails, whose place a click finds", async (t) => {
  const { tab } = await view(t, { ...YARD, obstacles: [block(9, 2, 11, 10)], doors: [] });
  await tab.reads("#problem-remark", "Every check passes.");
  await tab.page.fill("#radius", "1.25");
  await tab.page.keyboard.press("Enter");
  await tab.reads("#problems", /"exit".*the gap at .* is 2 wide/);
  await tab.reads("#stage", "1 check fails");
  await tab.shows([5, 0.6], COLOURS.margin);
  await tab.hover([5, 0.6]);
  await tab.reads("#details", /Margin/);

  const [left] = await tab.pixel([9, 1]);
  const [right] = await tab.pixel([11, 1]);
  await tab.page.locator("button.problem").first().click();
  const [near, far] = [await tab.pixel([9, 1]), await tab.pixel([11, 1])];
  const { x, y, width, height } = await tab.page.locator("#map").boundingBox();
  assert(far[0] - near[0] > 1.5 * (right - left));
  assert(near[0] - 3 < x + width / 2 && x + width / 2 < far[0] + 3 && Math.abs(near[1] - y - height / 2) < 3);

  await tab.page.getByText("Back to 0").click();
  await tab.reads("#problem-remark", "Every check passes.");
});

test("a project's levels and agents can be picked", async (t) => {
  const { desk, open } = setUp(t, browser);
  desk.write("navbake.toml", '[[levels]]\nfiles = "*.json"\n[agents.ant]\nradius = 0.25\n[agents.ox]\nradius = 0.75\n');
  desk.write("a.json", YARD);
  desk.write("b.json", { walkable: [block(1e6, 1e6, 1e6 + 8, 1e6 + 8)] });
  const tab = await open(await desk.view());
  await tab.reads("#summary", /2 markers, radius 0.25$/);
  await tab.page.selectOption("#agent", "ox");
  await tab.reads("#summary", /2 markers, radius 0.75$/);
  await tab.page.selectOption("#level", "b.json");
  await tab.reads("#summary", /^1 polygon, .* radius 0.75$/);
  await tab.shows([1e6 + 0.5, 1e6 + 4], COLOURS.margin);
});

test("a level that is drawn in tiles is right after a zoom, a pan and a save", async (t) => {
  const pillars = Array.from({ length: 900 }, (_, index) => [4 * (index % 30) + 1, 4 * Math.floor(index / 30) + 1]);
  const level = { walkable: [block(0, 0, 120, 120)], obstacles: pillars.map(([x, y]) => block(x, y, x + 2, y + 2)) };
  const { desk, tab } = await view(t, level, "--radius", "0.4", "--index", "off");
  await tab.hover([62, 62]);
  for (let turn = 0; turn < 5; turn++) await tab.page.mouse.wheel(0, -200);
  await tab.drag([60, 60], [64, 62]);
  await tab.shows([62, 62], COLOURS.obstacle);
  await tab.shows([54, 59.2], COLOURS.margin);
  await tab.page.getByLabel("Polygons").uncheck();
  desk.write("yard.json", { ...level, obstacles: level.obstacles.toSpliced(15 * 30 + 15, 1) });
  await tab.shows([62, 62], COLOURS.mesh);
});

test("a click lands on the floor that is shown, which stays chosen after a save", async (t) => {
  const raised = (z, { outline }) => outline.map(([x, y]) => [x, y, z]);
  const loft = { floor: "loft", outline: raised(4, block(4, 0, 16, 10)) };
  const level = { ...YARD, walkable: [...YARD.walkable, loft], markers: {} };
  const { desk, tab } = await view(t, level);
  await tab.page.getByLabel("Islands").uncheck();
  await tab.shows([12, 3], "#fbf7d5");
  await tab.click([5, 4]);
  // The gate is under the loft, so this click does not close it.
  await tab.click([10, 8]);
  await tab.reads("#ends", /^From [\d.]+,[\d.]+,4 to [\d.]+,[\d.]+,4$/);

  await tab.page.selectOption("#floor", "(unnamed)");
  await tab.shows([10, 4], COLOURS.obstacle);
  await tab.click([6, 1]);
  await tab.click([14, 1]);
  await tab.reads("#ends", /^From [\d.]+,[\d.]+ to [\d.]+,[\d.]+$/);
  desk.write("yard.json", { ...level, obstacles: [] });
  await tab.shows([10.5, 4], "#7f8fc9");

  await tab.page.keyboard.press("PageUp");
  await tab.shows([2, 4], COLOURS.background);
  await tab.hover([12, 3]);
  await tab.reads("#details", /Floor\s+loft/);
});

test("names from a level stay text", async (t) => {
  const name = '<img src=x onerror="alert(1)">';
  const { tab } = await view(t, { ...YARD, doors: [{ ...YARD.doors[0], name }], markers: { [name]: [10, 4] } });
  await tab.reads("#doors", name);
  await tab.reads("#problems", /<img src=x/);
  await tab.hover([10, 4]);
  await tab.reads("#details dd", name);
  assert.equal(await tab.page.locator("img").count(), 0);
});

test("a tab outlives its server", async (t) => {
  const { desk, tab, url } = await view(t, YARD);
  await desk.stop();
  await tab.reads("#stage", "Not connected");
  await desk.view("yard.json", "--radius", "0.5", "--port", new URL(url).port);
  await tab.reads("#summary", /radius 0.5$/);
  assert(await tab.page.isHidden("#banner"));
});
