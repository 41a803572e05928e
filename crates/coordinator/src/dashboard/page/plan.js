/* global svg, onGestures */
/* exported planViewer */

/** Shows a 2D packing, to be zoomed and moved. The view stays put when a better packing arrives. */
function planViewer(stage) {
  const layer = svg("g", {});
  const frame = svg("svg", { role: "img", "aria-label": "The best packing" }, layer);
  stage.replaceChildren(frame);
  let view;
  const move = (next) => {
    view = next;
    layer.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.zoom})`);
  };
  const reset = () => move({ x: 0, y: 0, zoom: 1 });
  reset();

  onGestures(
    frame,
    (dx, dy) => move({ ...view, x: view.x + dx, y: view.y + dy }),
    (factor, clientX, clientY) => {
      const box = frame.getBoundingClientRect();
      const [x, y] = [clientX - box.left, clientY - box.top];
      const zoom = Math.min(Math.max(view.zoom * factor, 0.5), 1000);
      move({ x: x + ((view.x - x) * zoom) / view.zoom, y: y + ((view.y - y) * zoom) / view.zoom, zoom });
    }
  );

  function show(packing) {
    const picture = new DOMParser().parseFromString(packing.svg, "image/svg+xml").documentElement;
    for (const [name, value] of Object.entries({ x: "2%", y: "2%", width: "96%", height: "96%" })) {
      picture.setAttribute(name, value);
    }
    layer.replaceChildren(picture);
  }

  return { hint: "Scroll to zoom, drag to move", show, reset };
}
