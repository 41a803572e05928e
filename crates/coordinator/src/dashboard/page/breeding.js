/* global byId, html, number, percent, counted, duration */
/* exported showBreeding */

const OPERATORS = {
  random: "Random start",
  lattice: "Lattice start",
  symmetric: "Symmetric start",
  symmetric_lattice: "Symmetric lattice start",
  hulls: "Start from hulls",
  reheat: "Reheat",
  hop: "Hop",
  crossover: "Crossover",
  recount: "From a nearby count",
  polish: "Polish",
};

function showOperators(operators) {
  const total = operators.reduce((sum, { seconds }) => sum + seconds, 0) || 1;
  const row = ({ operator, starts, seconds, kept, leads }) => {
    const bar = html("i", { class: leads ? "best" : "bar" });
    bar.style.width = `${(100 * seconds) / total}%`;
    const notes = [`${percent(seconds / total)} of the work`, counted(starts, "start"), `${kept} kept`, `${leads} led`];
    return html("li", {}, html("span", {}, OPERATORS[operator]), html("span", { class: "note" }, notes.join(" · ")), bar);
  };
  byId("operator-list").replaceChildren(...[...operators].sort((a, b) => b.seconds - a.seconds).map(row));
}

function showDescent(descent) {
  const row = ({ generation, operator, value, elapsed }) => {
    const cells = [String(generation), OPERATORS[operator] ?? "Given or constructed", number(value), duration(elapsed)];
    return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
  };
  const omitted = descent.length ? descent[descent.length - 1].generation + 1 - descent.length : 0;
  byId("descent-key").textContent = omitted ? `without its ${counted(omitted, "smallest step")}` : "";
  byId("descent-rows").replaceChildren(...descent.map(row).reverse());
}

/** What each operator has cost and brought, and the ancestors of the best packing. */
function showBreeding({ population, operators, descent }) {
  byId("operators").hidden = byId("descent").hidden = !operators.length;
  byId("operators-key").textContent = `${counted(population, "packing")} in the pool`;
  showOperators(operators);
  showDescent(descent);
}
