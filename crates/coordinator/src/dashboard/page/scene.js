/* exported prepareScene */

const plus = (a, b) => a.map((value, axis) => value + b[axis]);
const times = (a, factor) => a.map((value) => value * factor);
const minus = (a, b) => plus(a, times(b, -1));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

function rotated(point, [x, y, z, w]) {
  const turn = times(cross([x, y, z], point), 2);
  return plus(plus(point, times(turn, w)), cross([x, y, z], turn));
}

/** The least and the greatest corner of the box around `points`. */
const extent = (points) =>
  [Math.min, Math.max].map((pick) => points.reduce((a, b) => a.map((value, axis) => pick(value, b[axis]))));

/** The ends of the edges at which the surface bends sharply. */
function creases(corners) {
  const edges = new Map();
  for (let first = 0; first < corners.length; first += 3) {
    const [a, b, c] = corners.slice(first, first + 3);
    const normal = cross(minus(b, a), minus(c, a));
    for (const ends of [[a, b], [b, c], [c, a]]) {
      const key = ends.map(String).sort().join(" ");
      if (!edges.has(key)) edges.set(key, { ends, normals: [] });
      edges.get(key).normals.push(times(normal, 1 / Math.hypot(...normal)));
    }
  }
  const sharp = ({ normals }) => normals.some((normal) => Math.abs(dot(normal, normals[0])) < 0.96);
  return [...edges.values()].filter(sharp).flatMap(({ ends }) => ends);
}

/** The ends of the segments of a circle, where `place(cos, sin)` gives its points. */
function circle(place) {
  const point = (step) => place(Math.cos((step * Math.PI) / 48), Math.sin((step * Math.PI) / 48));
  return Array.from({ length: 96 }, (_, step) => [point(step), point(step + 1)]).flat();
}

/** The ends of the lines that stand for the container. */
function wireframe({ shape, sizes }) {
  const [radius, height] = sizes;
  const level = (z) => circle((cos, sin) => [radius * cos, radius * sin, z]);
  if (shape === "sphere") return [0, 1, 2].flatMap((axis) => level(0).map((p) => p.map((_, i) => p[(i + axis) % 3])));
  if (shape === "cylinder") {
    const posts = level(0).filter((_, end) => end % 48 === 0);
    return [...level(0), ...level(height), ...posts.flatMap(([x, y]) => [[x, y, 0], [x, y, height]])];
  }
  const corner = (bits) => [0, 1, 2].map((axis) => ((bits >> axis) & 1) * sizes[axis % sizes.length]);
  const edgesFrom = (bits) => [1, 2, 4].filter((bit) => !(bits & bit)).flatMap((bit) => [bits, bits | bit]);
  return [0, 1, 2, 3, 4, 5, 6].flatMap(edgesFrom).map(corner);
}

/** The unit ball: an octahedron with its faces split three times. */
function ball() {
  const between = (a, b) => times(plus(a, b), 1 / Math.hypot(...plus(a, b)));
  const split = ([a, b, c]) => {
    const [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
    return [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]];
  };
  const signs = [1, -1];
  const octahedron = signs.flatMap((x) => signs.flatMap((y) => signs.map((z) => [[x, 0, 0], [0, y, 0], [0, 0, z]])));
  return { round: true, centre: [0, 0, 0], faces: octahedron.flatMap(split).flatMap(split).flatMap(split).flat(), edges: [] };
}

function solid({ vertices, triangles }) {
  const centre = times(plus(...extent(vertices)), 0.5);
  const faces = triangles.flat().map((vertex) => minus(vertices[vertex], centre));
  return { round: false, centre, faces, edges: creases(faces) };
}

/** Moves everything into the unit ball, where single precision is enough whatever the user's units and origin. */
function prepareScene({ scene }) {
  const lines = scene.containers.flatMap((container) => wireframe(container).map((end) => plus(end, container.shift)));
  const [low, high] = extent(lines);
  const middle = times(plus(low, high), 0.5);
  const unit = 1 / lines.reduce((most, point) => Math.max(most, Math.hypot(...minus(point, middle))), 0);
  const fitted = (point) => times(minus(point, middle), unit);

  const meshes = [ball()];
  const items = scene.shapes.map((shape) => ({
    mesh: shape.radius ? 0 : meshes.push(solid(shape)) - 1,
    size: shape.scale * (shape.radius || 1),
    rgb: [1, 3, 5].map((at) => parseInt(shape.colour.slice(at, at + 2), 16) / 255),
  }));
  const copies = scene.copies.map(([item, [position, rotation]]) => {
    const { mesh, size, rgb } = items[item];
    const offset = times(rotated(meshes[mesh].centre, rotation), size);
    return { mesh, rgb, rotation, place: [...fitted(plus(position, offset)), size * unit] };
  });
  // Peeling takes the last first: by the removal if there is one, and else from the top.
  scene.removal.forEach(([copy, exit], turn) => Object.assign(copies[copy], { exit, rank: scene.removal.length - turn }));
  copies.sort((a, b) => (a.rank || 0) - (b.rank || 0) || a.place[2] - b.place[2]);
  return { meshes, copies, container: lines.map(fitted) };
}
