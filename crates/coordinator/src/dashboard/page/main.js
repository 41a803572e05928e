/* global byId, html, showEmpty, number, percent, counted, duration, drawProgress, drawOptima, showBreeding, planViewer, orbitViewer */

const MOST_LISTED = 48;

const embedded = JSON.parse(byId("data").textContent);
// Only the served page is told of its batch.
const live = "batch" in embedded;
let study = embedded.study;
let viewer, showsScene;

function showPhase(state, text) {
  byId("phase").dataset.state = state;
  byId("phase").textContent = text[0].toUpperCase() + text.slice(1);
}

/** The title, the figure and the note of each tile. */
function figures() {
  const { best, hits, starts, seconds } = study;
  const [found, bound] = [study.bests, study.bounds].map((series) => series[series.length - 1]);
  const standing = study.optimal ? "proven optimal" : "checked and valid";
  return [
    [`Best ${study.objective}`, ...(best === null ? ["–", "no packing yet"] : [number(best), standing])],
    bound && ["Proven bound", number(bound[1]), best ? `gap ${percent(Math.abs(1 - bound[1] / best))}` : ""],
    best !== null && ["Density", percent(study.density), `of the ${study.container} is filled`],
    best !== null && study.containers !== null && ["Containers", study.containers.toLocaleString("en"), "are used"],
    ["Starts", starts.toLocaleString("en"), starts && seconds ? `${number((60 * starts) / seconds, 3)} a minute` : ""],
    ["Hits of the best", hits.toLocaleString("en"), starts ? `${percent(hits / starts)} of the starts` : ""],
    ["Time", duration(seconds), found ? `best found after ${duration(found[0])}` : ""],
  ].filter(Boolean);
}

/** The first entries of a long list, and a note that counts the rest. */
function shortened(entries, toElement) {
  const rest = entries.length - MOST_LISTED;
  const note = rest > 0 ? [html("li", { class: "note" }, `and ${rest} more`)] : [];
  return [...entries.slice(0, MOST_LISTED).map(toElement), ...note];
}

function showWorkers() {
  const machines = Object.entries(study.machines).map(([name, machine]) => ({ name, ...machine }));
  machines.sort((a, b) => b.connected - a.connected || b.seconds - a.seconds);
  const busiest = Math.max(...machines.map(({ seconds }) => seconds), 0.001);
  const row = ({ name, starts, seconds, connected }) => {
    const bar = html("i", { class: connected ? "best" : "bar" });
    bar.style.width = `${(100 * seconds) / busiest}%`;
    const notes = [connected && `${connected} connected`, counted(starts, "start"), `${duration(seconds)} of work`];
    const note = html("span", { class: "note" }, notes.filter(Boolean).join(" · "));
    return html("li", {}, html("span", { title: name }, name), note, bar);
  };
  const connected = machines.reduce((sum, machine) => sum + machine.connected, 0);
  const now = study.state === "running" ? `, ${connected} connected` : "";
  byId("workers-key").textContent = counted(machines.length, "machine") + now;
  byId("worker-list").replaceChildren(...shortened(machines, row));
}

/** The list is left alone while it is unchanged, so that a screen reader announces it once. */
function showWarnings() {
  const lines = study.warnings.map((warning) => `Warning: ${warning}.`);
  if (byId("warnings").textContent === lines.join("")) return;
  byId("warnings").replaceChildren(...lines.map((line) => html("li", {}, line)));
}

function showCharts() {
  drawProgress(byId("progress"), byId("progress-key"), study);
  drawOptima(byId("optima"), byId("optima-key"), study);
}

function showBatch(names) {
  const link = (name, index) => html("a", { href: `/${index}/`, "aria-current": index === study.index }, name);
  if (names.length > 1) byId("batch").replaceChildren(...names.map(link));
}

function showStudy() {
  const goal = `${study.maximised ? "greatest" : "least"} ${study.objective}`;
  document.title = `${study.name} · phipack`;
  byId("name").textContent = study.name;
  const items = study.unlimited ? "as many items as fit" : counted(study.copies, "item");
  const place = study.containers === null ? `a ${study.container}` : study.container;
  byId("summary").textContent = `${items} in ${place} · ${goal} · seed ${study.seed}`;
  byId("version").textContent = `phipack ${study.version}`;
  showPhase(study.state, study.state === "running" && !live ? "running when this was saved" : study.phase);
  const tile = ([title, figure, note]) =>
    html("div", {}, html("dt", {}, title), html("dd", { class: "figure" }, figure), html("dd", { class: "note" }, note));
  byId("figures").replaceChildren(...figures().map(tile));
  showWarnings();
  showBreeding(study.breeding);
  showWorkers();
  showCharts();
}

function showPatterns(patterns) {
  const row = ({ text, fill }) => {
    const bar = html("i", { class: "best" });
    bar.style.width = `${100 * fill}%`;
    return html("li", {}, html("span", {}, text), bar);
  };
  byId("stock").hidden = !patterns.length;
  byId("pattern-list").replaceChildren(...patterns.map(row));
}

function showPacking(packing) {
  if (!packing) return showEmpty(byId("stage"), "No packing yet");
  // A packing of solids is a picture while it is empty, and again once its copies are very many.
  if (showsScene !== "scene" in packing) {
    showsScene = "scene" in packing;
    viewer = (showsScene ? orbitViewer : planViewer)(byId("stage"), byId("peel").firstElementChild, byId("play"));
  }
  showPatterns(packing.patterns);
  viewer.show(packing);
  byId("hint").textContent = viewer.hint;
  Object.assign(byId("reset"), { hidden: false, onclick: viewer.reset });
  const entry = ({ name, count, colour }) => {
    const swatch = html("i", {});
    swatch.style.background = colour;
    return html("li", {}, swatch, count > 1 ? `${name} × ${count}` : name);
  };
  byId("legend").replaceChildren(...shortened(packing.legend, entry));
}

async function fetched(path) {
  const response = await fetch(path, { signal: AbortSignal.timeout(30000) });
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

/** Asks for the study every second, and for the packing only when it has changed. */
async function follow() {
  let shown = study.best;
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    if (document.hidden) continue;
    const next = await fetched("study.json").catch(() => null);
    if (!next) {
      showPhase("stopped", "ended or out of reach: see report.html");
      continue;
    }
    // Another study may need another viewer.
    if (next.index !== study.index || next.name !== study.name) return location.reload();
    study = next;
    showStudy();
    const packing = shown !== next.best && (await fetched("packing.json").catch(() => null));
    if (packing) {
      showPacking(packing);
      shown = next.best;
    }
  }
}

showStudy();
showPacking(embedded.packing);
addEventListener("resize", showCharts);
if (live) {
  showBatch(embedded.batch);
  follow();
}
