// The accuracy view: the figures of each method, and its error over one cycle.
import { draw, ticksUpTo } from "./plot.js";
import { ask, latestOnly } from "./request.js";

const METHODS = {
  core: "What isine uses. The dashed lines are the floor: half a unit either way.",
  parabola: "Two derivatives: the published form",
  linear: "A straight line between entries",
  tangent: "One derivative",
  lookup: "The table alone",
};
const FLOOR = 0.5;

const form = document.getElementById("table-options");
const plots = document.getElementById("error-plots");

/**
 * @typedef {{method: string, samples: number, variance: number, mean_error: number,
 *            max_error: number, correctly_rounded: number, table_bytes: number,
 *            variance_floor: number, published: {variance: number, mean_error: number},
 *            errors: number[]}} Report
 */

/** @param {number | undefined} value */
function figure(value) {
  const digits = Math.abs(value) < 1 ? 6 : 2;
  return value?.toLocaleString("en", { maximumFractionDigits: digits }).replace("-", "−") ?? "";
}

/**
 * @param {string} name
 * @param {string} className
 * @param {Partial<Report>} report
 * @returns {HTMLTableRowElement}
 */
function rowOf(name, className, report) {
  const row = Object.assign(document.createElement("tr"), { className });
  row.append(Object.assign(document.createElement("th"), { scope: "row", textContent: name }));
  for (const key of ["variance", "mean_error", "max_error", "correctly_rounded", "table_bytes"])
    row.insertCell().textContent = figure(report[key]);
  return row;
}

/** @param {Report[]} reports the core's first */
function showFigures([core, ...others]) {
  const floor = { variance: core.variance_floor, correctly_rounded: core.samples };
  document.getElementById("figures").replaceChildren(
    rowOf("The floor: perfect rounding", "reference", floor),
    rowOf(core.method, "ours", core),
    rowOf("As published", "reference", core.published),
    ...others.map((report) => rowOf(report.method, "", report)),
  );
}

/**
 * @param {Report} report
 * @param {number} index
 */
function showErrors(report, index) {
  const top = report.max_error < 1 ? FLOOR : ticksUpTo(report.max_error, 3).at(-1);
  const reach = 1.25 * Math.max(report.max_error, FLOOR);
  draw(plots.children[index].querySelector("canvas"), {
    values: report.errors,
    spacing: 360 / report.samples,
    grain: report.samples / 256, // one table entry: a finer outline would only show moiré
    guides: [-FLOOR, FLOOR],
    x: { min: 0, max: 360, ticks: [0, 90, 180, 270, 360], label: (degrees) => `${degrees}°` },
    y: { min: -reach, max: reach, ticks: [-top, 0, top], label: figure },
  });
}

const refresh = latestOnly(form, async (signal) => {
  const table = `&${new URLSearchParams(new FormData(form))}`;
  const reports = await Promise.all(
    Object.keys(METHODS).map(async (method) => {
      const response = await ask(`accuracy?errors=true&method=${method}${method === "core" ? "" : table}`, { signal });
      return response.json();
    }),
  );
  showFigures(reports);
  reports.forEach(showErrors);
});

function build() {
  for (let size = 16; size <= 4096; size *= 2) form.elements.table_size.add(new Option(size, size, false, size === 256));
  for (let bits = 7; bits <= 16; bits++) form.elements.table_bits.add(new Option(bits, bits, false, bits === 16));
  for (const [method, caption] of Object.entries(METHODS)) {
    const card = document.getElementById("error-plot").content.cloneNode(true);
    card.querySelector("h2").textContent = method;
    card.querySelector("span").textContent = caption;
    card.querySelector("canvas").ariaLabel = `The error of ${method} over one cycle`;
    plots.append(card);
  }
  form.addEventListener("change", refresh);
}

export function showAccuracy() {
  if (!plots.children.length) build();
  if (!document.getElementById("figures").children.length) refresh();
}
