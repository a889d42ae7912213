// The accuracy view: the figures of each method, and its error over one cycle.
import { draw, ticksUpTo } from "./plot.js";
import { ask, latestOnly } from "./request.js";

const UNITS = 65536; // of a report's errors, to full scale

/** The library's own sines have fixed tables, and each the result that stands for 1. */
const SHIPPED = {
  core: { fullScale: 2 ** 16, caption: "The Q16 sine, correctly rounded at every phase" },
  q30: { fullScale: 2 ** 30, caption: "The Q30 sine, behind steady tones" },
  glide: { fullScale: 2 ** 22, caption: "The sine of gliding partials and voices" },
  dds: { fullScale: 32767, caption: "The oscillator for small chips" },
  lean: { fullScale: 2 ** 15, caption: "The bank on 32-bit arithmetic" },
};
const SIMPLER = {
  parabola: { fullScale: UNITS, caption: "Two derivatives: the published form" },
  linear: { fullScale: UNITS, caption: "A straight line between entries" },
  tangent: { fullScale: UNITS, caption: "One derivative" },
  lookup: { fullScale: UNITS, caption: "The table alone" },
};
const METHODS = { ...SHIPPED, ...SIMPLER };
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
  if (value && Math.abs(value) < 1e-4) return value.toExponential(2).replaceAll("-", "−");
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
  const figures = { ...report, full_scale: METHODS[report.method ?? "core"].fullScale };
  for (const key of ["variance", "mean_error", "max_error", "correctly_rounded", "full_scale", "table_bytes"])
    row.insertCell().textContent = figure(figures[key]);
  return row;
}

/** @param {Report[]} reports in the order of METHODS */
function showFigures(reports) {
  const [core] = reports;
  const rowsOf = (methods, className) =>
    reports.filter(({ method }) => method in methods).map((report) => rowOf(report.method, className, report));
  const floor = { variance: core.variance_floor, correctly_rounded: core.samples };
  document.getElementById("figures").replaceChildren(
    rowOf("The floor of Q16", "reference", floor),
    ...rowsOf(SHIPPED, "ours"),
    rowOf("As published", "reference", core.published),
    ...rowsOf(SIMPLER, ""),
  );
}

/**
 * In steps of the method's own result, so that perfect rounding looks the same in every plot.
 * @param {Report} report
 * @param {number} index
 */
function showErrors(report, index) {
  const stepsPerUnit = METHODS[report.method].fullScale / UNITS;
  const largest = report.max_error * stepsPerUnit;
  const top = largest < 1 ? FLOOR : ticksUpTo(largest, 3).at(-1);
  const reach = 1.25 * Math.max(largest, FLOOR);
  plots.children[index].querySelector("small").textContent = `largest error ${figure(Math.round(largest * 100) / 100)} steps`;
  draw(plots.children[index].querySelector("canvas"), {
    values: report.errors.map((error) => error * stepsPerUnit),
    spacing: 360 / report.samples,
    grain: report.samples / 256, // one table entry: a finer outline would only show moiré
    guides: [-FLOOR, FLOOR],
    x: { min: 0, max: 360, ticks: [0, 90, 180, 270, 360], label: (degrees) => `${degrees}°` },
    y: { min: -reach, max: reach, ticks: [-top, 0, top], label: figure },
  });
}

/** @type {Report[] | undefined} they do not depend on the form */
let shippedReports;

/**
 * One at a time, since a report is large and the service may have room for few.
 * @param {object} methods
 * @param {Record<string, string>} table
 * @param {AbortSignal} signal
 * @returns {Promise<Report[]>}
 */
async function measure(methods, table, signal) {
  const reports = [];
  for (const method of Object.keys(methods)) {
    const response = await ask(`accuracy?${new URLSearchParams({ errors: true, method, ...table })}`, { signal });
    reports.push(await response.json());
  }
  return reports;
}

const refresh = latestOnly(form, async (signal) => {
  shippedReports ??= await measure(SHIPPED, {}, signal);
  const reports = [...shippedReports, ...(await measure(SIMPLER, Object.fromEntries(new FormData(form)), signal))];
  showFigures(reports);
  reports.forEach(showErrors);
});

function build() {
  for (let size = 16; size <= 4096; size *= 2) form.elements.table_size.add(new Option(size, size, false, size === 256));
  for (let bits = 7; bits <= 16; bits++) form.elements.table_bits.add(new Option(bits, bits, false, bits === 16));
  for (const [method, { caption }] of Object.entries(METHODS)) {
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
