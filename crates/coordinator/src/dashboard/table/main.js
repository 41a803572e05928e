/* global byId, html, svg, showEmpty, number, percent, counted, duration, axes, ticks, valueTicks */

const VERDICTS = ["ahead", "level", "behind"];
const MOST_WARNINGS = 3;

const { name: tableName, first, entries } = JSON.parse(byId("data").textContent);
const packed = entries.filter(({ best }) => best !== null);
const compared = packed.filter(({ known }) => known);

const sum = (list, measure) => list.reduce((total, entry) => total + measure(entry), 0);
const withVerdict = (verdict) => entries.filter(({ known }) => known && known.verdict === verdict);
const copiesOf = ({ copies }) => `${copies} ${copies === 1 ? "copy" : "copies"}`;
const gapText = (gap) => `${number(100 * Math.abs(gap), 3)} %`;
const standing = ({ gap, verdict }) => (verdict === "level" || gap === null ? verdict : `${gapText(gap)} ${verdict}`);

function description(entry) {
  const { best, density, known, starts, hits, seconds } = entry;
  return [
    copiesOf(entry),
    best !== null && `${first.objective} ${number(best, 12)}, density ${percent(density)}`,
    known && `known ${number(known.value, 12)}: ${standing(known)}`,
    `${counted(starts, "start")} in ${duration(seconds)}, ${counted(hits, "hit")} of the best`,
  ].filter(Boolean).join("\n");
}

/** The title, the figure and the note of each tile. */
function figures() {
  const finished = entries.filter(({ state }) => state === "finished").length;
  const densest = packed.reduce((most, entry) => (entry.density > most.density ? entry : most), packed[0]);
  const [ahead, level, behind] = VERDICTS.map((verdict) => withVerdict(verdict).length);
  const gap = sum(compared, ({ known }) => known.gap) / compared.length;
  const starts = sum(entries, (entry) => entry.starts);
  return [
    ["Entries", entries.length.toLocaleString("en"), `${finished} finished`],
    densest && ["Mean density", percent(sum(packed, ({ density }) => density) / packed.length), "of the packings"],
    densest && ["Densest", percent(densest.density), copiesOf(densest)],
    compared.length && ["Behind the known", String(behind), `${level} level, ${ahead} ahead`],
    compared.length && ["Mean gap", gapText(gap), `${gap < 0 ? "ahead of" : "behind"} the known values`],
    ["Time", duration(sum(entries, ({ seconds }) => seconds)), counted(starts, "start")],
  ].filter(Boolean);
}

/** Draws a share against the copies, with a dot for each entry that leads to its picture. */
function drawShares(parent, label, shown, share, colour, isGap) {
  if (!shown.length) return showEmpty(parent, "No packing yet");
  const values = shown.map((entry) => 100 * share(entry)).concat(isGap ? [0] : []);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const room = Math.max(0.08 * (most - least), 0.001);
  const range = [least - room, most + room];
  const [fewest, largest] = [entries[0].copies, entries[entries.length - 1].copies];
  const side = Math.max(0.015 * (largest - fewest), 0.4);
  const counts = ticks(fewest, largest, 10, 1).map((count) => [count, String(count)]);
  const shares = valueTicks(...range, 6).map(([value, text]) => [value, `${text} %`]);
  const { layer, x, y } = axes(parent, label, [fewest - side, largest + side], counts, range, shares);
  const point = (entry) => [x(entry.copies), y(100 * share(entry))];
  const line = isGap
    ? svg("line", { class: "zero", x2: x(largest + side), y1: y(0), y2: y(0) })
    : svg("path", { class: "best", d: `M${shown.map(point).join("L")}` });
  const r = Math.min(Math.max((0.6 * parent.clientWidth) / entries.length, 2), 4);
  const dot = (entry) => {
    const [cx, cy] = point(entry);
    const circle = svg("circle", { class: colour(entry), cx, cy, r }, svg("title", {}, description(entry)));
    return svg("a", { href: `#${entry.folder}`, tabindex: -1 }, circle);
  };
  layer.append(line, ...shown.map(dot));
}

function showCharts() {
  drawShares(byId("density"), "Density against copies", packed, ({ density }) => density, () => "best", false);
  if (!compared.length) return;
  const label = "The gap to the known value against copies";
  drawShares(byId("gaps"), label, compared, ({ known }) => known.gap, ({ known }) => known.verdict, true);
}

function picture(entry) {
  if (entry.best === null) return html("p", { class: "empty" }, "No packing yet");
  const src = entry.svg ? `data:image/svg+xml,${encodeURIComponent(entry.svg)}` : `${entry.folder}/best.svg`;
  return html("img", { loading: "lazy", alt: `The packing of ${copiesOf(entry)}`, src });
}

function card(entry) {
  const { folder, copies, best, density, known, optimal, reported } = entry;
  const value = html("div", {}, html("b", {}, String(copies)), best === null ? "" : number(best, 8));
  const verdict = known ? html("span", { class: known.verdict }, standing(known)) : "";
  const notes = html("div", { class: "note" }, best === null ? "" : percent(density), verdict);
  const proof = optimal ? html("div", { class: "note" }, "proven optimal") : "";
  const link = { title: description(entry), ...(reported && { href: `${folder}/report.html` }) };
  return html("li", { id: folder }, html("a", link, picture(entry), value, notes, proof));
}

function showFilters() {
  const choices = [["all", entries], ...VERDICTS.map((verdict) => [verdict, withVerdict(verdict)])];
  const button = ([text, chosen]) => {
    const own = html("button", { type: "button", "aria-pressed": text === "all" }, `${text} ${chosen.length}`);
    own.onclick = () => {
      for (const other of byId("filters").children) other.setAttribute("aria-pressed", other === own);
      for (const entry of entries) byId(entry.folder).hidden = !chosen.includes(entry);
    };
    return own;
  };
  byId("filters").replaceChildren(...choices.map(button));
}

function showHeader() {
  const last = entries[entries.length - 1];
  const place = first.containers === null ? `a ${first.container}` : first.container;
  const goal = `${first.maximised ? "greatest" : "least"} ${first.objective}`;
  document.title = `${tableName} · phipack`;
  byId("name").textContent = tableName;
  byId("summary").textContent = `${first.copies} to ${counted(last.copies, "item")} in ${place} · ${goal}`;
  byId("version").textContent = `phipack ${first.version}`;
  const states = new Set(entries.map(({ state }) => state));
  const state = states.has("running") ? "running" : states.has("stopped") || states.has("queued") ? "stopped" : "finished";
  byId("phase").dataset.state = state;
  byId("phase").textContent = { running: "Running when this was saved", stopped: "Stopped", finished: "Finished" }[state];
  const warnings = entries.flatMap((entry) => entry.warnings.map((text) => `Warning for ${copiesOf(entry)}: ${text}.`));
  const rest = warnings.length > MOST_WARNINGS ? [`And ${warnings.length - MOST_WARNINGS} more, in the entries' reports.`] : [];
  byId("warnings").replaceChildren(...[...warnings.slice(0, MOST_WARNINGS), ...rest].map((line) => html("li", {}, line)));
  const tile = ([title, figure, note]) =>
    html("div", {}, html("dt", {}, title), html("dd", { class: "figure" }, figure), html("dd", { class: "note" }, note));
  byId("figures").replaceChildren(...figures().map(tile));
}

showHeader();
byId("entries").replaceChildren(...entries.map(card));
if (compared.length) {
  byId("known").hidden = false;
  byId("gaps-key").replaceChildren(...VERDICTS.map((verdict) => html("b", { class: verdict }, ` ● ${verdict}`)));
  showFilters();
}
showCharts();
addEventListener("resize", showCharts);
