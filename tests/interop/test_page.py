"""The web page, driven in headless Chromium. Screenshots go to build/screenshots."""

import base64
import os
import shlex
import shutil
import time
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from support.program import BUILD, run, wait_until
from support.signals import RATE, raw, strongest_hertz, wav

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --mute-audio --hide-scrollbars""".split()

FILLED_WHEN_READY = {
    "#generator": "#peak",
    "#voice": "#voice-command code",
    "#accuracy": "#figures",
}

# How many pixels of a canvas are in the accent colour, which only the plotted values use.
ACCENT_PIXELS = """
const canvas = arguments[0];
const accent = getComputedStyle(canvas).getPropertyValue("--accent").trim();
const [r, g, b] = [1, 3, 5].map((at) => parseInt(accent.slice(at, at + 2), 16));
const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
let count = 0;
for (let i = 0; i < data.length; i += 4)
  count += Math.abs(data[i] - r) + Math.abs(data[i + 1] - g) + Math.abs(data[i + 2] - b) < 20;
return count;
"""

# How far down a canvas the plotted line is, from 0 to 1, at a fraction of the way across.
LINE_DEPTH = """
const [canvas, across] = arguments;
const { data } = canvas.getContext("2d").getImageData(canvas.width * across, 0, 1, canvas.height);
const isLine = (_, i) => i % 4 === 0 && data[i] < 60 && data[i + 3] > 200;
return data.findIndex(isLine) / 4 / canvas.height;
"""

# Where a vowel stands in the window.
VOWEL_POINT = """
const label = [...document.querySelectorAll(".vowel")].find((each) => each.textContent === arguments[0]);
const { left, top } = document.getElementById("chart-surface").getBoundingClientRect();
return { x: left + label.x.baseVal[0].value, y: top + label.y.baseVal[0].value };
"""

# Keeps a copy of each body of audio that the page fetches, but for the probes of one byte,
# and of what it gives to Web Audio.
RECORDER = """
const realFetch = fetch;
window.fetched = [];
window.fetch = async (url, options) => {
  const response = await realFetch(url, options);
  if (response.headers.has("Content-Disposition") && options.headers?.Range !== "bytes=0-0") {
    const reader = new FileReader();
    reader.readAsDataURL(await response.clone().blob());
    await new Promise((resolve) => (reader.onload = resolve));
    fetched.push(reader.result.split(",").at(-1));
  }
  return response;
};
const realStart = AudioBufferSourceNode.prototype.start;
window.heard = [];
AudioBufferSourceNode.prototype.start = function () {
  heard.push(this.buffer);
  realStart.call(this);
};
"""


class Page:
    def __init__(self, browser, server):
        self.browser = browser
        self.server = server

    def open(self, fragment="", scheme="light", width=1280, height=800):
        self.browser.get("about:blank")
        self.browser.get_log("browser")
        self.browser.execute_cdp_cmd(
            "Emulation.setEmulatedMedia",
            {"features": [{"name": "prefers-color-scheme", "value": scheme}]},
        )
        self.browser.execute_cdp_cmd(
            "Emulation.setDeviceMetricsOverride",
            {"width": width, "height": height, "deviceScaleFactor": 1.5, "mobile": width < 500},
        )
        self.browser.get(f"{self.server.url}/{fragment}")
        wait_until(lambda: self.text(FILLED_WHEN_READY[fragment or "#generator"]))

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.script("return document.querySelector(arguments[0])?.innerText ?? ''", selector)

    def script(self, source, *arguments):
        return self.browser.execute_script(source, *arguments)

    def type(self, name, text):
        field = self.all(f"[name={name}]:enabled")[0]
        field.send_keys(Keys.CONTROL, "a")
        field.send_keys(text)
        return field

    def choose(self, name, value):
        field = self.all(f"select[name={name}]:enabled")[0]
        values = [option.get_attribute("value") for option in Select(field).options]
        field.send_keys(Keys.HOME, Keys.DOWN * values.index(value))

    def mode(self, name):
        self.all(f"[name=mode][value={name}] + span")[0].click()

    def query(self):
        """The names of the fields in the generator's command."""
        return set(parse_qs(urlsplit(shlex.split(self.text("#curl"))[1]).query))

    def press(self, *keys):
        webdriver.ActionChains(self.browser).send_keys(*keys).perform()

    def fetched(self):
        """The last audio that the page fetched."""
        return base64.b64decode(wait_until(lambda: self.script("return fetched.at(-1)")))

    def plotted(self):
        """The samples of the generator's present request, once it has plotted them."""
        wait_until(lambda: not self.all("#result[aria-busy=true]"))
        return raw(self.fetched())

    def heard(self, action):
        """The samples that the voice plays after an action, which must be those that it fetched."""
        self.script("heard.length = 0")
        action()
        wait_until(lambda: self.script("return heard.length"))
        wait_until(lambda: self.text("#voice-play") == "Play")
        samples = wav(self.fetched())
        played = self.script("return Array.from(heard.at(-1).getChannelData(0))")
        np.testing.assert_allclose(played, samples, atol=1 / 32767)
        return samples

    def download(self, link, saved, expected):
        self.browser.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(saved.parent)}
        )
        self.all(link)[0].click()
        wait_until(lambda: saved.exists() and saved.read_bytes() == expected)

    def drag(self, device, stops):
        """Through vowels of the chart, each with the second at which the pointer is on it."""
        began = time.time()
        for index, (seconds, vowel) in enumerate(stops):
            point = self.script(VOWEL_POINT, vowel)
            step = 0 if index == 0 else 2 if index == len(stops) - 1 else 1
            if device == "mouse":
                kind = ["mousePressed", "mouseMoved", "mouseReleased"][step]
                event = {"type": kind, "button": "left", "clickCount": 1, **point}
            else:
                kind = ["touchStart", "touchMove", "touchEnd"][step]
                event = {"type": kind, "touchPoints": [point] * (step < 2)}
            # The events carry their own times, so a busy machine draws the same stroke.
            event["timestamp"] = began + seconds
            self.browser.execute_cdp_cmd(f"Input.dispatch{device.title()}Event", event)

    def screenshot(self, name):
        (BUILD / "screenshots").mkdir(exist_ok=True)
        self.browser.save_screenshot(str(BUILD / "screenshots" / f"{name}.png"))


@pytest.fixture(scope="module")
def page(server):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": RECORDER})
    yield Page(browser, server)
    browser.quit()


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("view", ["generator", "voice", "accuracy"])
@pytest.mark.parametrize("device, width, height", [("desktop", 1280, 760), ("phone", 360, 1400)])
def test_each_view_draws_its_plots_and_fits(page, scheme, view, device, width, height):
    is_accuracy = view == "accuracy"
    page.open(f"#{view}", scheme, width, 2000 if is_accuracy else height)
    page.screenshot(f"{view}-{device}-{scheme}")
    canvases = page.all(f"#{view}-view canvas")
    assert len(canvases) == {"generator": 2, "voice": 1, "accuracy": 9}[view]
    assert all(page.script(ACCENT_PIXELS, canvas) > 300 for canvas in canvases)
    assert page.script("return document.documentElement.scrollWidth") == width
    red = int(
        page.script("return getComputedStyle(document.body).backgroundColor")[4:].split(",")[0]
    )
    assert (red < 60) == (scheme == "dark")
    assert page.browser.get_log("browser") == []
    loaded = page.script("return performance.getEntriesByType('resource').map((each) => each.name)")
    assert loaded and all(url.startswith(page.server.url) for url in loaded)


def test_the_curl_line_and_the_download_give_the_tone(page, tmp_path):
    page.open()
    page.type("frequency", "1 kHz")
    wait_until(lambda: "at 1000.0 Hz, −14.0 dBFS" in page.text("#peak"))
    run(*shlex.split(page.text("#curl")), "--noproxy", "*", cwd=tmp_path)
    fetched = (tmp_path / "tone-1000Hz.wav").read_bytes()
    assert strongest_hertz(wav(fetched), RATE) == pytest.approx(1000, abs=0.1)

    page.download("#download", tmp_path / "downloads" / "tone-1000Hz.wav", fetched)


def test_copy_puts_the_line_on_the_clipboard(page):
    page.open()
    line = page.text("#curl")
    page.all("#copy")[0].click()
    wait_until(lambda: page.text("#copy") == "Copied")
    field = page.type("fade", Keys.CONTROL + "v")
    assert field.get_attribute("value") == line


def test_the_keyboard_alone_dials_a_number_and_plays_it(page):
    page.open()
    page.press(Keys.TAB * 5, Keys.RIGHT)
    wait_until(lambda: "end_frequency" in page.text("#curl") and "5 s" in page.text("#summary"))
    page.screenshot("sweep")
    page.press(Keys.RIGHT * 2, Keys.TAB, "555 0142 #", Keys.ENTER)
    wait_until(lambda: page.script("return document.querySelector('audio').currentTime > 0"))
    assert page.script("return document.querySelector('audio').duration") == pytest.approx(1.6)
    assert "%23" in page.text("#curl")
    page.screenshot("telephone")


def test_an_error_shows_at_its_field_as_text_and_goes_again(page):
    page.open()
    field = page.type("duration", "<img src=x>")
    wait_until(lambda: "<img src=x>" in page.text("#field-error"))
    page.screenshot("error")
    assert field.get_attribute("aria-describedby") == "field-error"
    assert not page.all("form img") and not page.all("#download[href]")
    page.type("duration", "1")
    wait_until(lambda: not page.all("#field-error") and page.all("#download[href]"))


def test_notices_show_one_by_one_and_go_again(page):
    page.open()
    page.type("amplitude", "-120dB")
    page.choose("sample_rate", "192000")
    page.type("frequency", "50 100")
    wait_until(lambda: len(page.all("#request .notices p")) == 2)
    page.screenshot("notices")
    chord, silence = (note.text for note in page.all("#request .notices p"))
    assert '"50 100" is read as a chord' in chord and "the audio is silent" in silence
    assert not page.plotted().any()
    page.type("frequency", "1 200")
    wait_until(lambda: "one number or a chord" in page.text("#field-error"))
    assert not page.all(".notices p")
    page.type("amplitude", "0.5")
    page.type("frequency", "C4 E4 G4")
    wait_until(lambda: "G4" in page.text("#curl"))
    assert not page.all(".notices p")


@pytest.mark.parametrize(
    "waveform, second, third", [("square", 0, 1 / 3), ("saw", 1 / 2, 1 / 3), ("triangle", 0, 1 / 9)]
)
def test_a_waveform_has_the_harmonics_of_its_series(page, waveform, second, third):
    page.open()
    page.choose("waveform", waveform)
    middle = page.plotted()[RATE // 2 :][:RATE]
    page.screenshot(waveform)
    harmonics = np.abs(np.fft.rfft(middle))[[440, 880, 1320]] * 2 / RATE
    assert harmonics[1:] / harmonics[0] == pytest.approx([second, third], abs=1e-3)
    assert f"at 440.0 Hz, −{-20 * np.log10(harmonics[0]):.1f} dBFS" in page.text("#peak")


@pytest.mark.parametrize("colour, db_per_octave", [("white", 0), ("pink", -3.01), ("brown", -6.02)])
def test_noise_has_its_slope_in_the_samples_and_in_the_plot(page, colour, db_per_octave):
    page.open()
    page.mode("noise")
    page.choose("waveform", colour)
    page.type("duration", "20")
    samples = page.plotted()
    page.screenshot(colour)
    assert page.query() == {"waveform", "duration", "fade", "amplitude"}
    power = np.abs(np.fft.rfft(samples)) ** 2
    low, high = (power[20 * hertz : 40 * hertz].mean() for hertz in (200, 6400))
    assert 10 * np.log10(high / low) / 5 == pytest.approx(db_per_octave, abs=0.2)
    level = float(page.text("#peak").split("−")[1].split()[0])
    assert level == pytest.approx(14, abs=0.2) and not page.all(".notices p")

    # Half of the canvas is 5.6 octaves, and its height is 165 dB.
    left, right = (page.script(LINE_DEPTH, page.all("#spectrum")[0], x) for x in (0.35, 0.85))
    assert left > 0 and (left - right) * 165 / 5.6 == pytest.approx(db_per_octave, abs=0.6)


def test_duty_and_bit_rate_are_offered_and_sent_only_where_they_apply(page):
    page.open()
    assert not page.all("[name=duty]:enabled, [name=bitrate]:enabled")
    page.choose("waveform", "square")
    page.type("duty", "20%")
    page.choose("format", "mp3")
    page.type("bitrate", "48k")
    wait_until(lambda: "48k" in page.text("#curl"))
    assert np.mean(page.plotted()[RATE // 2 :][:RATE] > 0) == pytest.approx(0.2, abs=0.01)
    page.screenshot("duty")
    assert {"duty", "bitrate"} <= page.query()

    page.choose("waveform", "saw")
    page.choose("format", "wavex")
    wait_until(lambda: "wavex" in page.text("#curl"))
    assert not {"duty", "bitrate"} & page.query()


def test_a_ring_tone_plays_its_notes(page):
    page.open()
    page.choose("waveform", "saw")
    page.mode("ring")
    sixteenth = RATE * 60 // 80 // 4
    notes = page.plotted()[: 3 * sixteenth].reshape(3, -1)
    page.screenshot("ring-tone")
    e6, d_sharp6 = (440 * 2 ** (semitones / 12) for semitones in (19, 18))
    pitches = [strongest_hertz(note, RATE) for note in notes]
    assert pitches == pytest.approx([e6, d_sharp6, e6], abs=1)
    assert page.query() == {"rtttl", "waveform", "amplitude"} and "saw" not in page.text("#curl")
    assert not page.all(".notices p")

    page.type("rtttl", "Two:d=4,o=4,b=120:a,\na5")
    pitches = [strongest_hertz(note, RATE) for note in page.plotted().reshape(2, RATE // 2)]
    assert pitches == pytest.approx([440, 880], abs=1)
    field = page.type("rtttl", "Bad:d=4:a,x")
    wait_until(lambda: field.get_attribute("aria-invalid") == "true")


def formants(samples, seconds, f0=60):
    """F1 and F2 around a time: the first two peaks among the harmonics, with their slope undone."""
    part = samples[round(seconds * RATE) - RATE // 20 :][: RATE // 10]
    hertz = f0 * np.arange(1, 3000 // f0)
    levels = np.abs(np.fft.rfft(part * np.hanning(len(part)), RATE))[hertz] * hertz
    is_peak = (levels[1:-1] > levels[:-2]) & (levels[1:-1] > levels[2:])
    return list(hertz[1:-1][is_peak][:2])


def periodicity(samples, hertz):
    period = RATE // hertz
    return np.corrcoef(samples[period:], samples[:-period])[0, 1]


def open_low_voice(page, **device):
    """At 60 Hz, so that the harmonics lie close enough to show the formants."""
    page.open("#voice", **device)
    page.heard(lambda: page.all("[name=f0]")[0].send_keys(Keys.HOME))


@pytest.mark.parametrize("device, width", [("mouse", 1280), ("touch", 360)])
def test_a_drag_is_heard_with_its_vowels_and_its_timing(page, device, width):
    open_low_voice(page, width=width, height=1000)
    stops = [(0, "i"), (0.6, "ɑ"), (0.9, "u"), (1.3, "u")]
    samples = page.heard(lambda: page.drag(device, stops))
    page.screenshot(f"drag-{device}")
    assert len(samples) / RATE == pytest.approx(1.3 + 0.09, abs=0.04)
    for seconds, vowel in {0.5: [270, 2290], 0.78: [730, 1090], 1.1: [300, 870]}.items():
        assert formants(samples, seconds) == pytest.approx(vowel, abs=45)
    assert "hoot" in page.text("#vowel")
    assert page.browser.get_log("browser") == []


def test_a_drag_ends_by_itself_after_ten_seconds(page):
    page.open("#voice")
    page.drag("mouse", [(step / 4, "iɑu"[step % 3]) for step in range(48)])
    wait_until(lambda: page.text("#voice-play") == "Stop")
    assert len(wav(page.fetched())) / RATE == pytest.approx(10 + 0.09, abs=0.04)
    page.all("#voice-play")[0].click()
    wait_until(lambda: page.text("#voice-play") == "Play", seconds=5)


def test_the_keyboard_draws_a_glide(page):
    open_low_voice(page)
    chart = page.all("#chart-surface")[0]
    corner = page.heard(lambda: chart.send_keys(Keys.LEFT * 3, Keys.UP * 3))
    assert formants(corner, 0.25) == pytest.approx([230, 2600], abs=45)

    # Ten steps are half of a logarithmic axis, and take 0.6 s.
    glide = page.heard(lambda: chart.send_keys(Keys.SHIFT, Keys.RIGHT * 10, Keys.DOWN * 10))
    halfway = np.sqrt([230 * 850, 2600 * 720])
    assert formants(glide, 0.78)[1] == pytest.approx(halfway[1], abs=45)
    assert formants(glide, 0.33) == pytest.approx([230, np.sqrt(2600 * halfway[1])], abs=80)
    assert formants(glide, 1.2) == pytest.approx(halfway, abs=45)
    assert np.array_equal(page.heard(lambda: chart.send_keys(Keys.ENTER)), glide)


def test_pitch_and_whisper_are_heard(page):
    page.open("#voice")
    spoken = page.heard(page.all("#voice-play")[0].click)
    assert periodicity(spoken, 120) > 0.9 > periodicity(spoken, 400)
    high = page.heard(lambda: page.all("[name=f0]")[0].send_keys(Keys.END))
    assert periodicity(high, 400) > 0.9 and page.text("#pitch-value") == "400 Hz"
    page.heard(lambda: page.all("[name=f0]")[0].send_keys(Keys.HOME))
    whispered = page.heard(lambda: page.all("[name=whisper]")[0].send_keys(Keys.END))
    assert abs(periodicity(whispered, 60)) < 0.3 and whispered.std() > spoken.std() / 4


def test_the_voice_s_curl_line_and_download_give_what_was_heard(page, tmp_path):
    page.open("#voice")
    page.heard(lambda: page.drag("mouse", [(0, "æ"), (0.05, "æ")]))
    run(*shlex.split(page.text("#voice-command code")), "--noproxy", "*", cwd=tmp_path)
    assert (tmp_path / "voice.wav").read_bytes() == page.fetched()
    assert len(wav(page.fetched())) > RATE / 2
    page.download("#voice-download", tmp_path / "downloads" / "voice.wav", page.fetched())


def test_accuracy_stands_beside_the_published_figures_and_the_floor(page):
    page.open("#accuracy")
    rows = [row.text for row in page.all("#figures tr")]
    assert "floor" in rows[0] and "0.083582" in rows[0]
    assert rows[1].startswith("core 0.083582 0 ")
    assert "0.411991" in rows[6] and "−0.077118" in rows[6]
    page.all("select[name=table_size]")[0].send_keys("64")
    wait_until(lambda: page.text("#figures tr:last-child td:last-child") == "256")


def test_accuracy_shows_every_method_with_its_table_and_in_its_own_steps(page):
    page.open("#accuracy")
    described = page.server.get("/openapi.json").json()["paths"]["/accuracy"]["get"]
    field = next(each for each in described["parameters"] if each["name"] == "method")
    names = [heading.text for heading in page.all("#error-plots h2")]
    assert sorted(names) == sorted(field["schema"]["enum"])
    rows = {
        row.text.split()[0]: row.text.replace("−", "-").replace(",", "").split()[1:]
        for row in page.all("#figures tr")
    }
    for name, caption in zip(names, page.all("#error-plots small")):
        report = page.server.get("/accuracy", method=name).json()
        variance, _, _, _, full_scale, table_bytes = map(float, rows[name])
        assert table_bytes == report["table_bytes"]
        assert variance == pytest.approx(report["variance"], rel=0.01)
        # Rounding to a step leaves a variance of a twelfth of its square.
        step = 65536 / full_scale
        assert report["variance_floor"] == pytest.approx(step**2 / 12, rel=0.02)
        steps = float(caption.text.split()[2].replace(",", ""))
        assert steps == pytest.approx(report["max_error"] / step, rel=0.01)
