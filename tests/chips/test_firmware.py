"""core/ as a library of Arduino's, and its manifests for other firmware tools."""

import json
import re
import shutil
import zipfile

import numpy as np
import pytest

from support import chips
from support.program import ROOT, run

CORE = ROOT / "core"
CLOCK, RATE, TIMER1_COMPA = 16_000_000, 16000, 11

# Debian 12's Arduino core needs a macro that its avr-g++ does not define, whatever the sketch.
DEBIAN_FIX = "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"


def build_sketch(folder, source):
    """For an Uno, with the libraries in folder/libraries."""
    (folder / "out").mkdir()
    run(
        *("arduino-builder", "-compile", "-fqbn", "arduino:avr:uno"),
        *("-hardware", "/usr/share/arduino/hardware", "-hardware", "/usr/share/arduino-builder"),
        *("-tools", "/usr/share/arduino-builder", "-libraries", folder / "libraries"),
        *("-prefs", DEBIAN_FIX),
        *("-build-path", folder / "out", source),
    )
    return folder / f"out/{source.name}.elf"


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run("make", "-C", ROOT, "dist", f"BUILD={folder}", env={"MAKEFLAGS": ""})
    with zipfile.ZipFile(*folder.glob("isine-*-arduino.zip")) as opened:
        yield opened


@pytest.fixture(scope="module")
def sketch(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("arduino")
    archive.extractall(folder / "libraries")
    return build_sketch(folder, folder / "libraries/isine/examples/PwmTone/PwmTone.ino")


@pytest.fixture(scope="module")
def interrupts(sketch):
    """The first cycle, the length and the PWM duty of a second's sample interrupts."""
    lines = chips.simulate(sketch.parent, "atmega328p", sketch, CLOCK * 11 // 10).splitlines()
    rows = np.array([line.split()[1:] for line in lines if line.startswith(b"interrupt")], int)
    return rows[rows[:, 0] == TIMER1_COMPA][-RATE:, 1:].T


def test_the_zip_is_one_folder_with_a_library_at_its_root(archive):
    """That is what "Add .ZIP Library" asks for."""
    assert {name.split("/")[0] for name in archive.namelist()} == {"isine"}
    assert {"isine/library.properties", "isine/isine.h", "isine/LICENSE"} <= {*archive.namelist()}


def test_the_sketch_plays_a4(interrupts):
    starts, _, duties = interrupts
    seconds = np.round((starts - starts[0]) / (CLOCK / RATE)) / RATE
    assert np.array_equal(seconds, np.arange(RATE) / RATE)  # no interrupt is lost
    wave = duties - 128
    peak = 2 * np.mean(wave * np.exp(-2j * np.pi * 440 * seconds))
    rest = wave - np.real(peak * np.exp(2j * np.pi * 440 * seconds))
    assert abs(peak) == pytest.approx(32000 / 256, rel=0.002)
    assert np.mean(rest**2) < 1.2 / 12  # rounding to 8 bits, which 0.001 Hz off would exceed


def test_the_interrupt_leaves_most_of_the_cpu_and_the_ram(sketch, interrupts):
    longest = interrupts[1].max()
    text, data, bss = map(int, run("avr-size", sketch).stdout.split()[6:9])
    print(f"\n{longest} cycles of {CLOCK // RATE}; flash {text + data}, RAM {data + bss} bytes")
    assert 100 < longest <= 0.4 * CLOCK / RATE
    assert data + bss <= 32


def test_a_sketch_can_use_another_librarys_noise_h(tmp_path):
    assert [each.name for each in CORE.glob("*.h")] == ["isine.h"]
    shutil.copytree(CORE, tmp_path / "libraries/isine")
    (tmp_path / "libraries/Other").mkdir()
    (tmp_path / "libraries/Other/noise.h").write_text("inline int other_noise() { return 4; }\n")
    source = tmp_path / "Both/Both.ino"
    source.parent.mkdir()
    source.write_text(
        "#include <isine.h>\n#include <noise.h>\n"
        "void setup() { analogWrite(3, isine_sin_q16(other_noise())); }\nvoid loop() {}\n"
    )
    assert build_sketch(tmp_path, source).exists()


def test_the_manifests_have_the_headers_version():
    (version,) = re.findall(r'ISINE_VERSION "(.*)"', (CORE / "include/isine.h").read_text())
    assert f"\nversion={version}\n" in (CORE / "library.properties").read_text()
    assert json.loads((CORE / "library.json").read_text())["version"] == version
    assert f'version: "{version}"\n' in (CORE / "idf_component.yml").read_text()
