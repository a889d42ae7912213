// The voice view: from a stroke on the vowel chart to frames, and from their audio to the speaker.
import { describe, drawChart, drawMarker, drawPath, formantsAt, placeOf } from "./chart.js";
import { showCommand } from "./command.js";
import { ask, latestOnly, showNotices } from "./request.js";
import { drawSpectrum } from "./scope.js";
import { peakSpectrum } from "./signal.js";
import { speakerTime, startSpeaker, stopSpeaker, wakeSpeaker } from "./speaker.js";
import { followStrokes, placeAt } from "./stroke.js";

const RATE = 48000; // the service's default
const FADE_MS = 30;
const SHORTEST_MS = 500; // a quicker stroke holds its last vowel
const FILE_NAME = "voice.wav";

const byId = (/** @type {string} */ id) => document.getElementById(id);
const form = byId("voice-request");

/** @type {import("./stroke.js").Stroke} the word "eye", until something is drawn */
let stroke = [
  { ...placeOf("ɑ"), ms: 0 },
  { ...placeOf("ɑ"), ms: 200 },
  { ...placeOf("i"), ms: 550 },
];
/** @type {AudioBuffer | undefined} */
let sound;
let isWanted = false; // to be heard as soon as it arrives

/**
 * @param {import("./chart.js").Place} place
 * @param {number} ms the time to the next frame
 */
function frameAt(place, ms) {
  const { f1, f2 } = formantsAt(place);
  const f3 = Math.max(2500, f2 + 700); // it gives way to the F2 of front vowels
  const whisper = form.elements.whisper.valueAsNumber;
  return {
    duration: ms / 1000,
    f0: form.elements.f0.valueAsNumber,
    formants: [[f1, 80], [f2, 100], [f3, 170]],
    ...(whisper > 0 && { voicing: (100 - whisper) / 100 }),
  };
}

/** A frame glides to the next, as the stroke does. The silent ones at the ends make the fades. */
function framesOfStroke() {
  const last = stroke.at(-1);
  const points = last.ms < SHORTEST_MS ? [...stroke, { ...last, ms: SHORTEST_MS }] : stroke;
  return [
    { ...frameAt(stroke[0], FADE_MS), amplitude: 0 },
    ...points.map((point, i) => frameAt(point, i + 1 < points.length ? points[i + 1].ms - point.ms : FADE_MS)),
    { ...frameAt(last, FADE_MS), amplitude: 0 },
  ];
}

function withdraw() {
  URL.revokeObjectURL(byId("voice-download").href);
  byId("voice-download").removeAttribute("href");
  showCommand(byId("voice-command"), "");
  showNotices(form);
}

/**
 * @param {string} body
 * @param {Blob} file
 */
function offer(body, file) {
  URL.revokeObjectURL(byId("voice-download").href);
  Object.assign(byId("voice-download"), { href: URL.createObjectURL(file), download: FILE_NAME });
  // The body is numbers and our own keys, so it holds no quote that would end the shell's.
  showCommand(byId("voice-command"), `curl "${new URL("voice", location.href)}" -o ${FILE_NAME} -d '${body}'`);
}

const refresh = latestOnly(form, async (signal) => {
  const body = JSON.stringify({ frames: framesOfStroke() });
  try {
    const response = await ask("voice", { signal, method: "POST", headers: { "Content-Type": "application/json" }, body });
    const file = await response.blob();
    const decoded = await new OfflineAudioContext(1, 1, RATE).decodeAudioData(await file.arrayBuffer());
    signal.throwIfAborted();
    sound = decoded;
    offer(body, file);
    showNotices(form, response);
  } catch (error) {
    if (!signal.aborted) withdraw();
    throw error;
  }
});

function showSpectrum() {
  const samples = Float64Array.from(sound.getChannelData(0));
  drawSpectrum(byId("voice-spectrum"), { samples, rate: RATE, encoding: "s16" }, peakSpectrum(samples, false));
}

/** Moves the marker along the stroke for as long as it sounds. */
function followSound() {
  const seconds = speakerTime();
  const isPlaying = seconds !== undefined;
  byId("voice-play").textContent = isPlaying ? "Stop" : "Play";
  drawMarker(isPlaying ? placeAt(stroke, 1000 * seconds - FADE_MS) : stroke.at(-1));
  if (isPlaying) requestAnimationFrame(followSound);
}

async function speak() {
  wakeSpeaker();
  isWanted = true;
  if (!(await refresh())) return;
  if (isWanted) startSpeaker(sound);
  followSound();
  showSpectrum();
}

export function hushVoice() {
  isWanted = false;
  stopSpeaker();
}

function showSettings() {
  drawPath(stroke);
  byId("vowel").textContent = describe(stroke.at(-1));
  byId("pitch-value").textContent = `${form.elements.f0.value} Hz`;
  byId("whisper-value").textContent = `${form.elements.whisper.value}%`;
}

/** @param {import("./stroke.js").Stroke} drawn */
function changeStroke(drawn) {
  hushVoice();
  stroke = drawn;
  showSettings();
}

function build() {
  drawChart();
  showSettings();
  followStrokes(byId("chart-surface"), { current: () => stroke, change: changeStroke, finish: speak });
  form.addEventListener("input", showSettings);
  form.addEventListener("change", speak);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (speakerTime() === undefined) speak();
    else hushVoice();
  });
}

export async function showVoice() {
  if (!byId("vowel").textContent) build();
  if (!sound && (await refresh())) showSpectrum();
}
