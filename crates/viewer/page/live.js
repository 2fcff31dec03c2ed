// The page as `navbake view` serves it: it follows the server's status.

import { GameChart } from "./chart.js";
import { amount, find, offer } from "./dom.js";
import { LevelMap } from "./map.js";
import { PathTool } from "./paths.js";
import { wording } from "./problems.js";
import { ask } from "./server.js";

/** @import { Status } from "./types.js" */

const STAGES = { baking: "Baking…", checking: "Checking…", indexing: "Building the index…", ready: "Up to date" };
/** Milliseconds between tries to reach a server that is gone. */
const RETRY = 1000;

const map = new LevelMap();
const tool = (map.tool = new PathTool(map));
const [level, agent] = ["level", "agent"].map((id) => find(id, HTMLSelectElement));
const radius = find("radius", HTMLInputElement);
const ownRadius = find("own-radius", HTMLElement);
const chart = new GameChart((name) => {
  level.value = name;
  choose(null);
});

/** @type {Status["mesh"]} The mesh on the map. */
let drawn = null;

/** @type {(text: string, kind: string) => void} */
function setStage(text, kind) {
  Object.assign(find("stage", HTMLElement), { textContent: text, className: kind });
}

/** @type {(heading: string, lines: Node[]) => void} */
function showBanner(heading, lines) {
  find("banner", HTMLElement).hidden = !heading;
  find("banner-heading", HTMLElement).textContent = heading;
  find("banner-text", HTMLElement).replaceChildren(...lines);
}

/** @param {number | null} radius `null` for the agent's own. */
function choose(radius) {
  ask("choice", { level: level.value, agent: agent.value || null, radius }).catch((error) => {
    showBanner("That cannot be shown.", [new Text(error.message)]);
  });
}

/** @param {Status} status */
function showChoice({ levels, choice, body }) {
  document.title = `${choice.level} – navbake`;
  offer(
    level,
    levels.map(({ name }) => name),
    choice.level,
  );
  level.disabled = levels.length < 2;
  const agents = levels.find(({ name }) => name === choice.level)?.agents ?? [];
  offer(agent, agents, choice.agent ?? "");
  find("agent-field", HTMLElement).hidden = agents.length === 0;
  find("radius-field", HTMLElement).hidden = !body;
  ownRadius.hidden = !body || choice.radius === null;
  if (!body) return;
  ownRadius.textContent = `Back to ${body.is_footprint ? "the footprint" : amount(body.radius)}`;
  radius.placeholder = body.is_footprint ? "footprint" : "";
  if (document.activeElement !== radius) {
    radius.value = String(choice.radius ?? (body.is_footprint ? "" : body.radius));
  }
}

/** @param {Status} next */
async function follow(next) {
  if (next.mesh?.id !== drawn?.id) {
    const answer = next.mesh && (await ask("scene"));
    // A later bake has overtaken this one, and its status is waiting.
    if (answer?.id !== next.mesh?.id) return;
    const isSameLevel = next.mesh?.level === drawn?.level;
    drawn = next.mesh;
    map.show(answer?.scene ?? null, isSameLevel ? "keep" : "fit");
    tool.meshChanged(drawn?.id ?? 0, isSameLevel);
  } else if (next.mesh?.stage === "ready") {
    // The index changes the times.
    tool.refresh();
  }
  const { error, mesh, problems, notes } = next;
  const stage = next.is_baking ? "baking" : (mesh?.stage ?? "ready");
  const failed = problems.filter((problem) => problem.severity === "error").length;
  showChoice(next);
  chart.show(next.chart, next.choice.level, failed > 0 ? [next.choice.level] : []);
  find("summary", HTMLElement).textContent = mesh?.summary ?? "";
  find("notes", HTMLElement).textContent = notes.join("\n");
  if (error && stage !== "baking") setStage(mesh ? "Out of date" : "No mesh", "broken");
  else if (stage === "ready" && failed > 0)
    setStage(`${failed} ${failed === 1 ? "check fails" : "checks fail"}`, "broken");
  else setStage(STAGES[stage], stage === "ready" ? "ready" : "busy");
  const heading = mesh ? "No new mesh could be made. This is the last good one." : "No mesh could be made.";
  showBanner(error ? heading : "", error ? wording(error) : []);
  const ifNone = next.body ? "Every check passes." : "Checks need the level, and this is a baked file.";
  const listed = error?.at ? [error, ...problems] : problems;
  map.problems.list(listed, !mesh || error ? "" : stage === "baking" || stage === "checking" ? "Checking…" : ifNone);
}

level.addEventListener("change", () => choose(null));
agent.addEventListener("change", () => choose(null));
radius.addEventListener("change", () => {
  if (radius.reportValidity()) choose(radius.value === "" ? null : radius.valueAsNumber);
});
ownRadius.addEventListener("click", () => choose(null));
for (const id of ["radius-field", "path", "stage"]) find(id, HTMLElement).hidden = false;

for (let revision = 0; ;) {
  // A browser opens only six connections to one server, and each tab that waits holds one.
  while (document.hidden) await new Promise((wake) => addEventListener("visibilitychange", wake, { once: true }));
  try {
    const next = await ask(`status?after=${revision}`);
    await follow(next);
    revision = next.revision;
  } catch (error) {
    revision = 0;
    setStage("Not connected", "broken");
    const advice = "Start it again on the same port, and this page carries on.";
    showBanner("navbake view does not answer.", [new Text(`${advice} (${error})`)]);
    await new Promise((wake) => setTimeout(wake, RETRY));
  }
}
