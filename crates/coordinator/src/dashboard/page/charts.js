/* global html, svg, showEmpty, number, counted, duration */
/* exported drawProgress, drawOptima */

const BINS = 32;

/** About `count` round values between `low` and `high`. */
function ticks(low, high, count, least = 0) {
  const rough = Math.max((high - low) / count, least);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10, 20].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

const valueTicks = (low, high, count) => ticks(low, high, count).map((value) => [value, number(value, 12)]);

function timeTicks(seconds) {
  const unit = [86400, 3600, 60].find((size) => seconds >= 4 * size) || 1;
  return ticks(0, seconds / unit, 6).map((tick) => [tick * unit, duration(tick * unit)]);
}

/** Draws labelled axes in `parent`. Returns the clipped layer to draw on, and the maps from data to its pixels. */
function axes(parent, label, [left, right], xTicks, [low, high], yTicks) {
  const margin = 14 + 7 * Math.max(...yTicks.map(([, text]) => text.length), 1);
  const width = Math.max(parent.clientWidth - margin - 34, 1);
  const height = parent.clientHeight - 28;
  const x = (value) => ((value - left) / (right - left)) * width;
  const y = (value) => 6 + ((high - value) / (high - low)) * (height - 6);
  const layer = svg("svg", { width: width + 6, height });
  const frame = svg("g", { transform: `translate(${margin})` });
  for (const [value, text] of yTicks) {
    frame.append(svg("line", { class: "grid", x2: width, y1: y(value), y2: y(value) }));
    frame.append(svg("text", { x: -8, y: y(value) + 4, "text-anchor": "end" }, text));
  }
  for (const [value, text] of xTicks) {
    frame.append(svg("text", { x: x(value), y: height + 19, "text-anchor": "middle" }, text));
  }
  frame.append(layer);
  parent.replaceChildren(svg("svg", { role: "img", "aria-label": label }, frame));
  return { layer, x, y };
}

/** The values of a series, less those replaced in its first moments, which would flatten the rest. */
function settled(series, seconds) {
  const early = series[0][0] + 0.03 * (seconds - series[0][0]);
  const lasting = series.filter((_, index) => index >= series.length - 2 || (index && series[index + 1][0] > early));
  return lasting.map(([, value]) => value);
}

function drawProgress(parent, key, study) {
  const series = Object.entries({ bound: study.bounds, best: study.bests }).filter(([, points]) => points.length);
  if (!series.length) return showEmpty(parent, "No packing yet");
  key.replaceChildren(...series.map(([name]) => html("b", { class: name }, ` ● ${name}`)));
  const seconds = Math.max(study.seconds, 0.001);
  const values = series.flatMap(([, points]) => settled(points, seconds));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const room = Math.max(0.1 * (most - least), 1e-5 * Math.abs(most)) || 1;
  const range = [least - room, most + room];
  const label = "The best value and the bound over time";
  const { layer, x, y } = axes(parent, label, [0, seconds], timeTicks(seconds), range, valueTicks(...range, 6));
  for (const [name, points] of series) {
    const steps = points.map(([at, value], index) => (index ? `H${x(at)}V${y(value)}` : `M${x(at)} ${y(value)}`));
    const [at, value] = points[points.length - 1];
    const title = svg("title", {}, `${name} ${number(value)} after ${duration(at)}`);
    const line = svg("path", { d: `${steps.join("")}H${x(seconds)}` });
    layer.append(svg("g", { class: name }, title, line, svg("circle", { cx: x(at), cy: y(value), r: 3.5 })));
  }
}

/** Sorts the values into bins by how much worse than the best they are. A few poor ones are left `beyond`. */
function histogram(values, best, maximised) {
  const sign = maximised ? -1 : 1;
  const costs = values.map((value) => sign * value).sort((a, b) => a - b);
  const least = Math.min(costs[0], best === null ? Infinity : sign * best);
  const fence = least + 2 * (costs[Math.ceil(0.8 * (costs.length - 1))] - least);
  const span = Math.max(Math.min(costs[costs.length - 1], fence) - least, 1e-4 * Math.abs(least)) || 1;
  const step = span / (BINS - 0.5);
  const binOf = (cost) => Math.floor((cost - least) / step);
  const bins = Array.from({ length: BINS }, (_, index) => ({
    ends: [index, index + 1].map((edge) => sign * (least + edge * step)).sort((a, b) => a - b),
    count: costs.filter((cost) => binOf(cost) === index).length,
    hasBest: best !== null && binOf(sign * best) === index,
  }));
  return { bins: maximised ? bins.reverse() : bins, beyond: costs.filter((cost) => binOf(cost) >= BINS).length };
}

function drawOptima(parent, key, study) {
  if (!study.spread.length) return showEmpty(parent, "No start has finished");
  const { bins, beyond } = histogram(study.spread, study.best, study.maximised);
  const sample = study.spread.length < study.starts ? "a sample of " : "";
  key.replaceChildren(sample + counted(study.spread.length, "start") + (beyond ? `, ${beyond} off the chart` : ""));
  const range = [bins[0].ends[0], bins[BINS - 1].ends[1]];
  const tallest = Math.max(...bins.map(({ count }) => count));
  const countTicks = ticks(0, tallest, 5, 1).map((count) => [count, String(count)]);
  const label = "How many starts ended at each value";
  const { layer, x, y } = axes(parent, label, range, valueTicks(...range, 5), [0, tallest], countTicks);
  for (const { ends: [low, high], count, hasBest } of bins.filter((bin) => bin.count)) {
    const height = Math.max(y(0) - y(count), 2);
    const place = { x: x(low), y: y(0) - height, width: Math.max(x(high) - x(low) - 2, 1), height, rx: 2 };
    const title = svg("title", {}, `${counted(count, "start")} from ${number(low, 7)} to ${number(high, 7)}`);
    layer.append(svg("rect", { class: hasBest ? "best" : "bar", ...place }, title));
  }
}
