/* exported byId, html, svg, showEmpty, onGestures, number, percent, counted, duration */

const byId = (id) => document.getElementById(id);

// Strings among the children become text nodes, which is what keeps users' names from being markup.
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const showEmpty = (parent, text) => parent.replaceChildren(html("p", { class: "empty" }, text));

/** Calls `drag(dx, dy)` in pixels, and `zoom(factor, x, y)` for the wheel, a pinch or a double click. */
function onGestures(element, drag, zoom) {
  const pointers = new Map();
  const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
  element.onpointerdown = (event) => {
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  };
  element.onpointerup = element.onpointercancel = (event) => pointers.delete(event.pointerId);
  element.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    if (other) zoom(apart(event, other) / apart(last, other), other.clientX, other.clientY);
    else drag(event.clientX - last.clientX, event.clientY - last.clientY);
    pointers.set(event.pointerId, event);
  };
  element.ondblclick = (event) => zoom(2, event.clientX, event.clientY);
  element.onwheel = (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 400)), event.clientX, event.clientY);
  };
}

const number = (value, digits = 9) => String(Number(value.toPrecision(digits)));
const percent = (share) => `${(100 * share).toFixed(2)} %`;
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function duration(seconds) {
  if (seconds < 60) return `${number(seconds, 3)} s`;
  const units = [[86400, "d"], [3600, "h"], [60, "min"], [1, "s"]];
  const first = units.findIndex(([size]) => seconds >= size);
  const [[large, largeName], [small, smallName]] = units.slice(first);
  const rest = Math.floor((seconds % large) / small);
  return `${Math.floor(seconds / large)} ${largeName}` + (rest ? ` ${rest} ${smallName}` : "");
}
