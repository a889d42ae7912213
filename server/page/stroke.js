// Strokes across a surface, by pointer or by keyboard, with the time that each part took.

const LONGEST_MS = 10000;
const GRID_MS = 30; // a stroke has at most one point in this time
const KEY_STEP = 0.05;
const KEY_MS = 60;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @typedef {import("./chart.js").Place} Place
 * @typedef {(Place & {ms: number})[]} Stroke it starts at 0 ms, and runs straight between its points
 * @typedef {{current: () => Stroke, change: (stroke: Stroke) => void, finish: () => void}} Listener
 */

const clamp = (/** @type {number} */ fraction) => Math.min(Math.max(fraction, 0), 1);

/**
 * @param {Stroke} stroke
 * @param {number} ms
 * @returns {Place}
 */
export function placeAt(stroke, ms) {
  const next = stroke.findIndex((point) => point.ms > ms);
  if (next < 1) return stroke.at(next);
  const [from, to] = [stroke[next - 1], stroke[next]];
  const share = (ms - from.ms) / (to.ms - from.ms);
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

/**
 * @param {Stroke} stroke
 * @param {Place} place
 * @param {number} elapsed milliseconds since the stroke began
 * @returns {Stroke}
 */
function extended(stroke, place, elapsed) {
  const ms = Math.max(Math.ceil(elapsed / GRID_MS), 1) * GRID_MS;
  const points = stroke.filter((point) => point.ms < ms);
  // A pointer at rest sends no events, so a gap is a held vowel and not a slow glide.
  if (ms - points.at(-1).ms > GRID_MS) points.push({ ...points.at(-1), ms: ms - GRID_MS });
  return [...points, { ...place, ms }];
}

/**
 * @param {Element} surface
 * @param {Listener} listener
 */
function followPointer(surface, { current, change, finish }) {
  /** @type {PointerEvent | undefined} */
  let press;
  const placeOf = ({ clientX, clientY }) => {
    const { left, top, width, height } = surface.getBoundingClientRect();
    return { x: clamp((clientX - left) / width), y: clamp((clientY - top) / height) };
  };
  surface.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    press = event;
    surface.setPointerCapture(event.pointerId);
    change([{ ...placeOf(event), ms: 0 }]);
  });
  for (const type of ["pointermove", "pointerup", "pointercancel"])
    surface.addEventListener(type, (event) => {
      if (event.pointerId !== press?.pointerId) return;
      const elapsed = Math.min(event.timeStamp - press.timeStamp, LONGEST_MS);
      // A cancelled pointer has no position.
      if (type !== "pointercancel") change(extended(current(), placeOf(event), elapsed));
      if (type === "pointermove" && elapsed < LONGEST_MS) return;
      press = undefined;
      finish();
    });
}

/**
 * An arrow starts a new stroke one step away. With Shift, it adds that step to the present one.
 * @param {Element} surface
 * @param {Listener} listener
 */
function followKeys(surface, { current, change, finish }) {
  surface.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const arrow = ARROWS[event.key];
    if (!arrow && event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    if (!arrow) return finish();
    const { x, y, ms } = current().at(-1);
    const place = { x: clamp(x + arrow[0] * KEY_STEP), y: clamp(y + arrow[1] * KEY_STEP) };
    if (!event.shiftKey) change([{ ...place, ms: 0 }]);
    else if (ms < LONGEST_MS) change([...current(), { ...place, ms: ms + KEY_MS }]);
  });
  surface.addEventListener("keyup", ({ key }) => key in ARROWS && finish());
}

/**
 * @param {Element} surface
 * @param {Listener} listener
 */
export function followStrokes(surface, listener) {
  followPointer(surface, listener);
  followKeys(surface, listener);
}
