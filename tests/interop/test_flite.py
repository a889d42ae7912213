"""The ways into the flite adapter: preloading, linking, streaming, ffmpeg and installing."""

import numpy as np
import pytest

from support import flite
from support.program import ROOT, run
from support.signals import raw, wav

HELLO = "Hello from integers."
NEVER = 1000


@pytest.fixture(scope="module")
def hello():
    return wav(flite.speak("slt", HELLO, adapted=True))


def link_listener(folder, *first):
    libraries = [*first, "-lflite_cmu_us_slt", "-lflite"]
    run("cc", ROOT / "tests/interop/flite/listener.c", *libraries, "-o", folder / "listener")
    return folder / "listener"


@pytest.fixture(scope="module")
def listener(tmp_path_factory):
    flite.built(flite.ADAPTER)
    return link_listener(tmp_path_factory.mktemp("listener"))


def test_preloading_changes_the_samples_and_not_the_length(hello):
    own = wav(flite.speak("slt", HELLO, adapted=False))
    assert len(hello) == len(own) and np.mean(hello == own) < 0.1


def test_a_voice_with_no_vocoder_is_left_alone():
    assert flite.speak("kal", HELLO, adapted=True) == flite.speak("kal", HELLO, adapted=False)


def test_it_exports_one_name_and_needs_no_library_of_the_service():
    table = run("nm", "-D", "--defined-only", flite.built(flite.ADAPTER)).stdout.split()
    assert table[2::3] == [b"mlsa_resynthesis"]
    headers = run("objdump", "-p", flite.ADAPTER).stdout.decode().splitlines()
    needed = {line.split()[1].split(".")[0] for line in headers if "NEEDED" in line}
    assert needed == {"libflite", "libm", "libc"}


@pytest.mark.parametrize("text", ["", ".", "a"])
def test_next_to_no_text(text):
    ours, theirs = (flite.speak("rms", text, adapted=each) for each in (True, False))
    assert len(ours) == len(theirs)


@pytest.mark.parametrize("hertz", [60, 300])
def test_flites_pitch_setting_is_heard(hertz):
    flags = f"--setf int_f0_target_mean={hertz} --setf int_f0_target_stddev=0".split()
    samples = wav(flite.speak("slt", "We were all away.", *flags, adapted=True))
    middle = samples[len(samples) // 3 : len(samples) // 2]
    lags = np.arange(30, 300)
    period = lags[np.argmax([middle[lag:] @ middle[:-lag] for lag in lags])]
    assert flite.RATE / period == pytest.approx(hertz, rel=0.02)


def test_flites_speed_setting_drops_coefficients(hello):
    faster = wav(flite.speak("slt", HELLO, "--seti", "mlsa_speed_param=10", adapted=True))
    assert 0.5 < np.corrcoef(faster, hello)[0, 1] < 0.999


@pytest.mark.parametrize("most_calls", [NEVER, 1, 5])
def test_the_callback_is_called_as_flite_calls_it(listener, hello, most_calls):
    ours = run(listener, most_calls, env=flite.PRELOADED)
    assert ours.stderr == run(listener, most_calls).stderr
    streamed = raw(ours.stdout)
    assert len(streamed) == min(1040 * most_calls, len(hello))
    assert np.array_equal(streamed, hello[: len(streamed)])


def test_ffmpegs_filter_speaks_through_it(hello):
    command = ["ffmpeg", "-f", "lavfi", "-i", f"flite=voice=slt:text={HELLO}", "-f", "s16le", "-"]
    assert np.array_equal(raw(run(*command, env=flite.PRELOADED).stdout), hello)


def test_it_is_installed_once_built_and_can_be_linked(hello, tmp_path):
    make = ["make", f"BUILD={flite.BUILD_NAME}", f"PREFIX={tmp_path}"]
    run(*make, "install", cwd=ROOT)
    folder = tmp_path / "lib"
    first = [f"-L{folder}", f"-Wl,-rpath,{folder}", "-Wl,--no-as-needed", "-lisine-flite"]
    assert np.array_equal(raw(run(link_listener(tmp_path, *first), NEVER).stdout), hello)
    run(*make, "uninstall", cwd=ROOT)
    assert not list(folder.glob("libisine*"))


def test_installing_needs_no_flite_where_it_was_not_built(tmp_path):
    plan = run("make", "-n", f"BUILD={tmp_path}", "install", cwd=ROOT).stdout
    assert b"libisine.so" in plan and b"libisine-flite" not in plan
