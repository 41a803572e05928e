/* global html, onGestures, prepareScene, showEmpty */
/* exported orbitViewer */

const VERTEX_SHADER = `#version 300 es
uniform vec4 place, rotation;
uniform mat3 camera;
uniform vec2 lens;
layout(location = 0) in vec3 corner;
out vec3 seen, outward;
void main() {
  vec3 turned = corner + 2.0 * cross(rotation.xyz, cross(rotation.xyz, corner) + rotation.w * corner);
  seen = camera * (place.xyz + place.w * turned);
  outward = camera * turned;
  gl_Position = vec4(lens * seen.xy, -0.5 * seen.z, 1.0 - 0.18 * seen.z);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform vec3 colour;
uniform int surface;
in vec3 seen, outward;
out vec4 pixel;
void main() {
  vec3 normal = normalize(surface == 2 ? outward : cross(dFdx(seen), dFdy(seen)));
  float lit = max(dot(normal, normalize(vec3(-0.4, 0.7, 0.6))), 0.0);
  vec3 shaded = colour * (0.5 + 0.42 * lit + 0.14 * normal.z) + 0.12 * pow(lit, 40.0);
  pixel = vec4(surface == 0 ? colour : shaded, 1.0);
}`;

const [LINE, FLAT, ROUND] = [0, 1, 2];
/** How far a copy is seen to go, in radii of the scene, and the milliseconds of one pull and at most of all. */
const PULL_LENGTH = 1.2;
const PULL_TIME = 900;
const LONGEST_PLAY = 40000;

/** Sets up the shaders, and returns a function that finds their uniforms by name. */
function useShaders(gl) {
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.enableVertexAttribArray(0);
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.POLYGON_OFFSET_FILL);
  gl.polygonOffset(1, 1);
  const found = {};
  return (name) => (found[name] = found[name] || gl.getUniformLocation(program, name));
}

/** Shows a 3D packing, to be turned, zoomed and peeled. `play` is the button that takes it apart. */
function orbitViewer(stage, peel, play) {
  const canvas = html("canvas", { role: "img", "aria-label": "The best packing" });
  const gl = canvas.getContext("webgl2");
  if (!gl) return { hint: "", show: () => showEmpty(stage, "The 3D view needs WebGL 2. See best.svg."), reset() {} };
  stage.replaceChildren(canvas);
  const uniform = useShaders(gl);
  const buffer = gl.createBuffer();
  let scene, view, frame, playing;

  function stroke(mode, surface, colour, [first, count]) {
    gl.uniform1i(uniform("surface"), surface);
    gl.uniform3fv(uniform("colour"), colour);
    gl.drawArrays(mode, first, count);
  }

  function pose(place, rotation) {
    gl.uniform4fv(uniform("place"), place);
    gl.uniform4fv(uniform("rotation"), rotation);
  }

  function draw() {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => size * devicePixelRatio);
    Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    const [cy, sy, cp, sp] = [view.yaw, view.pitch].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
    gl.uniformMatrix3fv(uniform("camera"), true, [cy, -sy, 0, sy * sp, cy * sp, cp, -sy * cp, -cy * cp, sp]);
    const lens = 0.94 * view.zoom * Math.min(width, height);
    gl.uniform2f(uniform("lens"), lens / width, lens / height);
    const left = peel.value * scene.copies.length;
    for (const [index, { mesh, rgb, place, rotation, exit = [] }] of scene.copies.slice(0, Math.ceil(left)).entries()) {
      const { round, faces, edges } = scene.meshes[mesh];
      const pulled = PULL_LENGTH * Math.max(index + 1 - left, 0) ** 2;
      pose(place.map((value, axis) => value + pulled * (exit[axis] || 0)), rotation);
      stroke(gl.TRIANGLES, round ? ROUND : FLAT, rgb, faces);
      if (!round) stroke(gl.LINES, LINE, rgb.map((channel) => 0.42 * channel), edges);
    }
    pose([0, 0, 0, 1], [0, 0, 0, 1]);
    stroke(gl.LINES, LINE, [0.45, 0.5, 0.58], scene.container);
  }

  function redraw() {
    cancelAnimationFrame(frame);
    if (scene) frame = requestAnimationFrame(draw);
  }

  function move(change) {
    view = { ...view, ...change };
    redraw();
  }

  function stop() {
    cancelAnimationFrame(playing);
    playing = null;
    play.textContent = "Take apart";
  }

  function start() {
    const duration = Math.min(PULL_TIME * scene.copies.length, LONGEST_PLAY);
    const end = performance.now() + duration * (Number(peel.value) || 1);
    const advance = () => {
      peel.value = Math.max(end - performance.now(), 0) / duration;
      draw();
      if (peel.value > 0) playing = requestAnimationFrame(advance);
      else stop();
    };
    play.textContent = "Pause";
    advance();
  }

  function reset() {
    stop();
    peel.value = 1;
    move({ yaw: -0.6, pitch: 0.45, zoom: 1 });
  }

  // All points share one buffer, and the scene keeps the range of each list.
  function show(packing) {
    const { meshes, copies, container } = prepareScene(packing);
    const numbers = [];
    const stored = (points) => {
      const first = numbers.length / 3;
      for (const point of points) numbers.push(...point);
      return [first, points.length];
    };
    const ranges = meshes.map(({ round, faces, edges }) => ({ round, faces: stored(faces), edges: stored(edges) }));
    play.hidden = !copies.some(({ exit }) => exit);
    scene = { copies, meshes: ranges, container: stored(container) };
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(numbers), gl.STATIC_DRAW);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    redraw();
  }

  const within = (value, low, high) => Math.min(Math.max(value, low), high);
  onGestures(
    canvas,
    (dx, dy) => move({ yaw: view.yaw + dx / 150, pitch: within(view.pitch + dy / 150, -Math.PI / 2, Math.PI / 2) }),
    (factor) => move({ zoom: within(view.zoom * factor, 0.5, 50) })
  );
  peel.oninput = () => {
    stop();
    redraw();
  };
  play.onclick = () => (playing ? stop() : start());
  peel.parentElement.hidden = false;
  new ResizeObserver(redraw).observe(stage);
  reset();
  return { hint: "Drag to turn, scroll to zoom", show, reset };
}
