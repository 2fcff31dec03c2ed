// The page as a file that `check` or `diff` wrote: its scenes are inside it, and it has no server.

import { GameChart } from "./chart.js";
import { element, find } from "./dom.js";
import { LevelMap } from "./map.js";

/** @import { Report } from "./types.js" */

/** @param {string} id */
const embedded = (id) => JSON.parse(find(id, HTMLScriptElement).text);

/** @type {Report} */
const { title, kinds, entries, charts } = embedded("report");
const map = new LevelMap();
const level = find("level", HTMLSelectElement);
const chart = new GameChart((name) => {
  const index = entries.findIndex((entry) => entry.level === name && entry.agent === agentOnShow());
  if (index < 0) return;
  level.selectedIndex = index;
  show();
});

const agentOnShow = () => entries[level.selectedIndex].agent ?? charts.at(0)?.[0];

function show() {
  const { summary, passed, problems, no_picture } = entries[level.selectedIndex];
  map.show(no_picture ? null : embedded(`scene-${level.selectedIndex}`), "fit");
  map.problems.list(problems, "Nothing to report.");
  find("summary", HTMLElement).textContent = summary;
  Object.assign(find("blank", HTMLElement), { textContent: no_picture, hidden: !no_picture });
  level.classList.toggle("failure", !passed);
  const failed = entries.filter((entry) => !entry.passed && entry.agent === agentOnShow()).map((entry) => entry.level);
  chart.show(
    charts.find(([agent]) => agent === agentOnShow())?.[1] ?? null,
    entries[level.selectedIndex].level,
    failed,
  );
}

document.title = `navbake ${title}`;
const className = entries.every((entry) => entry.passed) ? "ready" : "broken";
Object.assign(find("stage", HTMLElement), { textContent: title, className, hidden: false });
for (const { name, passed } of entries) level.append(element("option", {}, passed ? name : `${name} (failed)`));
find("kind-list", HTMLElement).hidden = kinds.length === 0;
find("kinds", HTMLElement).textContent = kinds.join("\n");
level.disabled = entries.length < 2;
level.addEventListener("change", show);
if (entries.length > 0) show();
