// The generator: from the form to a URL, and from its samples to the plots.
import { showCommand } from "./command.js";
import { ask, latestOnly, showNotices, showProblem } from "./request.js";
import { brief, drawSpectrum, drawWaveform } from "./scope.js";
import { ENCODINGS, decode, highestPeak, meanSpectrum, peakSpectrum, rmsLevel } from "./signal.js";

const PLOTTED_SAMPLES = 2 ** 21; // a longer signal is plotted from its start, through a Range
const CLOSEST_SAMPLES = 48; // in view at full zoom
const TYPING_PAUSE_MS = 200;

/** @typedef {{route: string, isSteady?: boolean, isNoise?: boolean}} Mode */
/** @type {Record<string, Mode>} */
const MODES = {
  tone: { route: "tone", isSteady: true },
  sweep: { route: "tone" },
  noise: { route: "tone", isNoise: true },
  phone: { route: "sequence" },
  ring: { route: "sequence" },
};

const byId = (/** @type {string} */ id) => document.getElementById(id);
const form = byId("request");
const audio = byId("audio");

/** @type {import("./scope.js").Signal | undefined} */
let shown;
let hasChosenZoom = false;

/**
 * The groups of the other modes are disabled, so their fields are left out.
 * @returns {{mode: Mode, fields: URLSearchParams}}
 */
function readForm() {
  const fields = new URLSearchParams();
  for (const [name, text] of new FormData(form)) {
    const value = text.trim();
    if (name !== "mode" && value) fields.append(name, value);
  }
  return { mode: MODES[form.elements.mode.value], fields };
}

function showWaveform() {
  if (!shown) return;
  const { samples, rate } = shown;
  const closest = Math.min(CLOSEST_SAMPLES, samples.length);
  const seconds = (samples.length * (closest / samples.length) ** (byId("zoom").value / 100)) / rate;
  drawWaveform(byId("waveform"), shown, seconds);
}

/** @param {number} level */
function inDbfs(level) {
  return `${level.toFixed(1).replace("-", "−")} dBFS`;
}

/**
 * @param {Mode} mode
 * @returns {number} the strongest frequency
 */
function showSpectrum({ isSteady, isNoise }) {
  const { samples, rate } = shown;
  const levels = isNoise ? meanSpectrum(samples) : peakSpectrum(samples, isSteady);
  drawSpectrum(byId("spectrum"), shown, levels);
  const { bin, level } = highestPeak(levels);
  const hertz = (bin * rate) / 2 / levels.length;
  if (!samples.some(Boolean)) byId("peak").textContent = "silence";
  else if (isNoise) byId("peak").textContent = `averaged; in all, the power of a sine at ${inDbfs(rmsLevel(samples))}`;
  else byId("peak").textContent = `strongest at ${hertz.toFixed(1)} Hz, ${inDbfs(level)}`;
  return hertz;
}

/**
 * A tone opens on a few cycles, and anything else on its whole length.
 * @param {Mode} mode
 * @param {number} hertz
 */
function chooseZoom({ isSteady }, hertz) {
  const { samples, rate } = shown;
  const wanted = isSteady ? (12 * rate) / Math.max(hertz, 1) : samples.length;
  byId("zoom").value = (100 * Math.log(wanted / samples.length)) / Math.log(CLOSEST_SAMPLES / samples.length) || 0;
}

/**
 * @param {string} url
 * @param {Response} response
 */
function offer(url, response) {
  const name = /filename="(.*)"/.exec(response.headers.get("Content-Disposition"))[1];
  Object.assign(byId("download"), { href: url, download: name });
  // URLSearchParams has escaped everything that a shell would read inside double quotes.
  showCommand(byId("command"), `curl "${new URL(url, location.href)}" -o ${name}`);
  showNotices(form, response);
}

/**
 * @param {Mode} mode
 * @param {URLSearchParams} fields
 * @param {AbortSignal} signal
 */
async function plot(mode, fields, signal) {
  const encoding = fields.get("encoding") ?? "s16";
  const rate = Number(fields.get("sample_rate") ?? 48000);
  const { bytes } = ENCODINGS[encoding];
  fields.set("format", "raw");
  fields.delete("bitrate");
  const response = await ask(`${mode.route}?${fields}`, { signal, headers: { Range: `bytes=0-${PLOTTED_SAMPLES * bytes - 1}` } });
  const samples = decode(await response.arrayBuffer(), encoding);
  const total = Number(response.headers.get("Content-Range")?.split("/")[1]) / bytes || samples.length;

  shown = { samples, rate, encoding };
  byId("summary").textContent =
    `${brief(total / rate)} s, ${total.toLocaleString("en")} samples` +
    (total > samples.length ? `; the first ${brief(samples.length / rate)} s are plotted` : "");
  const hertz = showSpectrum(mode);
  if (!hasChosenZoom) chooseZoom(mode, hertz);
  showWaveform();
}

const refresh = latestOnly(form, async (signal) => {
  const { mode, fields } = readForm();
  const url = `${mode.route}?${fields}`;
  byId("result").ariaBusy = true;
  try {
    offer(url, await validate(url, signal));
    await plot(mode, fields, signal);
    byId("result").classList.remove("stale");
  } catch (error) {
    if (!signal.aborted) withdraw();
    throw error;
  } finally {
    if (!signal.aborted) byId("result").ariaBusy = false;
  }
});

/**
 * Asks for the real thing, since only that has every field checked, and drops its body.
 * @param {string} url
 * @param {AbortSignal} signal
 * @returns {Promise<Response>}
 */
async function validate(url, signal) {
  const response = await ask(url, { signal, cache: "no-store", headers: { Range: "bytes=0-0" } });
  await response.body.cancel();
  return response;
}

function withdraw() {
  byId("result").classList.add("stale");
  byId("download").removeAttribute("href");
  showCommand(byId("command"), "");
  showNotices(form);
}

function showMode() {
  hasChosenZoom = false;
  for (const group of form.querySelectorAll("[data-mode]"))
    group.hidden = group.disabled = group.dataset.mode !== form.elements.mode.value;
}

/** A field that goes only with some values of a choice in its group is shown, and sent, only then. */
function showCompanions() {
  for (const label of form.querySelectorAll("[data-only-with]")) {
    const [name, ...values] = label.dataset.onlyWith.split(" ");
    label.hidden = label.control.disabled = !values.includes(label.closest("fieldset").elements[name].value);
  }
}

async function play() {
  if (!(await refresh())) return;
  audio.src = byId("download").href;
  await audio.play().catch((error) => {
    if (error.name === "AbortError") return;
    audio.pause();
    showProblem(form, new Error("This browser cannot play that. Download it, or choose another format."));
  });
}

export function startGenerator() {
  let timer;
  form.addEventListener("input", ({ target }) => {
    if (target.name === "mode") showMode();
    showCompanions();
    audio.pause();
    byId("result").ariaBusy = true;
    clearTimeout(timer);
    timer = setTimeout(refresh, TYPING_PAUSE_MS);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearTimeout(timer);
    if (audio.paused) play();
    else audio.pause();
  });
  for (const event of ["play", "pause"])
    audio.addEventListener(event, () => (byId("play").textContent = audio.paused ? "Play" : "Stop"));
  byId("zoom").addEventListener("input", () => {
    hasChosenZoom = true;
    showWaveform();
  });
  showMode();
  showCompanions();
  refresh();
}
