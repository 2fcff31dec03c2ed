import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { COLOURS } from "../page/layers.js";
import { YARD, block, launch, setUp } from "./rig.js";

const browser = await launch();
after(() => browser.close());

const report = (desk) => pathToFileURL(join(desk.folder, "report.html")).href;

test("check's file opens on the level that failed, and holds the others", async (t) => {
  const { desk, open } = setUp(t, browser);
  const name = "</script><img src=x onerror=alert(1)>";
  desk.write("navbake.toml", '[[levels]]\nfiles = "*.json"\n');
  desk.write("a.json", YARD);
  desk.write("b.json", { ...YARD, obstacles: [block(9, 0, 11, 10)], markers: { spawn: [1, 8], [name]: [19, 8] } });
  desk.write("c.json", { walkable: [] });
  assert.equal(desk.run("check", "--report", "report.html"), 2);

  const tab = await open(report(desk));
  await tab.reads("#stage", /^check failed: 2 of 3/);
  await tab.reads("#problems", /<\/script><img.*cannot be reached/);
  await tab.shows([10.5, 1.25], COLOURS.obstacle);
  await tab.page.selectOption("#level", { index: 1 });
  await tab.reads("#blank", "The level could not be baked.");
  await tab.page.selectOption("#level", { index: 2 });
  await tab.shows([10.5, 1.25], COLOURS.mesh);
  assert.equal(await tab.page.locator("img").count(), 0);
});

test("diff's file shows the ground gained and lost, and the route that broke", async (t) => {
  const { desk, open } = setUp(t, browser);
  desk.write("old.json", YARD);
  desk.write("new.json", { ...YARD, obstacles: [block(14, 0, 16, 10)] });
  for (const level of ["old.json", "new.json"]) assert.equal(desk.run("bake", level), 0);
  assert.equal(desk.run("diff", "old.nav", "new.nav", "--report", "report.html"), 1);

  const tab = await open(report(desk));
  await tab.reads("#problems", /"exit".*can no longer be reached/);
  await tab.shows([9.3, 5.5], COLOURS.gained);
  await tab.shows([14.3, 0.5], COLOURS.lost);
});

test("a game's chart has a box for each level, and a click on one shows it", async (t) => {
  const { desk, open } = setUp(t, browser);
  const warps = 'class = "warp"\nlevel = "map"\nx = "x"\ny = "y"\nunit = "pixel"\n';
  desk.write("navbake.toml", `[[levels]]\nfiles = "*.tmj"\n[game]\nstart = "hall"\n[[game.warps]]\n${warps}`);
  const level = (...targets) => {
    const warp = (map) => {
      const properties = Object.entries({ map, x: 5, y: 5 }).map(([name, value]) => ({ name, value }));
      return { type: "warp", x: 10, y: 0, width: 10, height: 10, properties };
    };
    const things = [
      { name: "spawn", x: 5, y: 5 },
      { type: "wall", x: 20, y: 0, width: 9, height: 9 },
    ];
    const layers = [{ type: "objectgroup", name: "Things", objects: [...things, ...targets.map(warp)] }];
    return { orientation: "orthogonal", width: 3, height: 1, tilewidth: 10, tileheight: 10, layers };
  };
  desk.write("hall.tmj", level("<i>yard"));
  desk.write("<i>yard.tmj", level("hall", "nowhere"));
  desk.write("attic.tmj", level());
  assert.equal(desk.run("check", "--report", "report.html"), 1);

  for (const url of [report(desk), await desk.view()]) {
    const tab = await open(url);
    await tab.page.click("#show-chart");
    assert.equal(await tab.page.locator("#chart .way").count(), 2);
    await tab.page.getByRole("button", { name: /^attic.tmj, cut off/ }).click();
    await tab.reads("#problems", /the level cannot be reached/);
    await tab.page.click("#show-chart");
    await tab.page.getByRole("button", { name: /^<i>yard.tmj.*1 broken warp/ }).press("Enter");
    await tab.reads("#problems", /there is no level "nowhere"/);
  }
});
