"""isine voice --mgc --lf0, on good files and on the ways in which they go wrong."""

import gzip
import io

import numpy as np
import pytest

from support.program import isine
from support.signals import snr, to_wav, wav

FRAMES, ORDER = 60, 24
RANDOM = np.random.default_rng(12)
MGC = (RANDOM.normal(size=(FRAMES, ORDER + 1)) / np.arange(1, ORDER + 2)).astype("<f4")
MGC[:, 0] += 5
HERTZ = np.where(np.arange(FRAMES) % 20 < 5, 0, np.linspace(110, 240, FRAMES))
LF0 = np.where(HERTZ > 0, np.log(np.maximum(HERTZ, 1)), -1e10).astype("<f4")


def play(folder, mgc=MGC, lf0=LF0, flags=f"--order {ORDER}", **options):
    for name, content in (("a.mgc", mgc), ("a.lf0", lf0)):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.tobytes())
    return isine("voice", *f"--mgc a.mgc --lf0 a.lf0 {flags}".split(), cwd=folder, **options)


def changed(array, index, value):
    array = array.copy()
    array[index] = value
    return array


def text(array, encoding="ascii"):
    return "".join(f"{value:g}\r\n" for value in array.flat).encode(encoding)


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize("flags, seconds", [("", 0.005), ("--frame 10ms", 0.01)])
def test_files_play_as_their_frames_do(server, tmp_path, flags, seconds):
    frames = [
        {"duration": seconds, "f0": np.exp(float(log_f0)), "cepstrum": cepstrum.tolist()}
        for log_f0, cepstrum in zip(LF0, MGC)
    ]
    fields = {"alpha": 0.45, "cepstrum_rate": 32000, "postfilter": 0.2, "pitch": 1.2, "speed": 0.8}
    flags += "".join(f" --{name}={value}" for name, value in fields.items())
    done = play(tmp_path, flags=f"--order {ORDER} {flags}")
    assert len(wav(done.stdout)) == round(FRAMES * seconds / 0.8 * 48000) and not done.stderr
    assert snr(wav(done.stdout), wav(server.post("/voice", frames=frames, **fields).audio())) > 80


def test_either_file_may_be_standard_input(tmp_path):
    expected = play(tmp_path).stdout
    words = f"voice --mgc - --lf0 a.lf0 --order {ORDER}".split()
    assert isine(*words, input=MGC.tobytes(), cwd=tmp_path).stdout == expected


@pytest.mark.parametrize("name, content", [("a.mgc", MGC), ("a.lf0", LF0)])
def test_neither_file_is_written_over(tmp_path, name, content):
    by_flags = play(tmp_path, flags=f"--order {ORDER} -o {name}", check=False)
    request = f'{{"mgc": "a.mgc", "lf0": "a.lf0", "order": {ORDER}}}'.encode()
    by_request = isine("voice", "-", "-o", name, input=request, cwd=tmp_path, check=False)
    for done in (by_flags, by_request):
        assert done.returncode == 2 and b"is the input" in done.stderr
    assert (tmp_path / name).read_bytes() == content.tobytes()


def test_floats_may_start_as_a_compressed_file_does(tmp_path):
    assert play(tmp_path, mgc=b"\x1f\x8b" + MGC.tobytes()[2:]).stdout


BAD_FILES = {
    "wrong order": (dict(flags="--order 25"), "order: 25 does not fit", "is order 24"),
    "order that divides": (dict(flags="--order 4"), "order: 4 does not fit", "is order 24"),
    "no order": (dict(flags=""), "order: ", "suggest 24"),
    "deltas": (dict(mgc=np.tile(MGC, 3)), "order: ", "deltas"),
    "short lf0": (dict(lf0=LF0[:-1]), "lf0: ", "59 frames, and mgc has 60"),
    "short mgc": (dict(mgc=MGC[:-1]), "lf0: ", "60 frames, and mgc has 59"),
    "cut in a frame": (dict(mgc=MGC.tobytes()[:-4]), "order: ", "cut short"),
    "cut in a float": (dict(mgc=MGC.tobytes()[:-1]), "mgc: ", "5999 bytes"),
    "empty": (dict(lf0=b""), "a.lf0", "empty"),
    "NaN": (dict(mgc=changed(MGC, (7, 3), np.nan)), "mgc[7]: c3 is nan", "not a finite"),
    "NaN frames": (dict(mgc=changed(MGC, slice(9, 40), np.nan)), "mgc[9]: c0", "not a finite"),
    "infinity": (dict(mgc=changed(MGC, (59, 0), np.inf)), "mgc[59]: c0", "not a finite"),
    "log of 0": (dict(lf0=changed(LF0, LF0 < 0, -np.inf)), "lf0[0]: -inf is not a finite", "-1e10"),
    "NaN pitch": (dict(lf0=changed(LF0, 30, np.nan)), "lf0[30]: nan", "not a finite"),
    "0 for unvoiced": (dict(lf0=changed(LF0, LF0 < 0, 0)), "lf0[0]: 0 is not", "-1e10"),
    "hertz": (dict(lf0=HERTZ.astype("<f4")), "lf0: ", "hertz or periods"),
    "base 10": (dict(lf0=LF0 / np.float32(np.log(10))), "lf0[5]: ", "natural logarithm"),
    "MFCCs": (dict(mgc=MGC * 20), "mgc[0]: ", "MFCCs"),
    "swapped": (dict(mgc=LF0, lf0=MGC), "mgc: ", "swapped"),
    "twice": (dict(lf0=MGC), "lf0: ", "same file"),
    "doubles": (dict(mgc=MGC.astype("<f8") * 1.1), "mgc: ", "x2x +df"),
    "widened floats": (dict(mgc=MGC.astype("<f8")), "mgc: ", "x2x +df"),
    "double pitch": (dict(lf0=LF0.astype("<f8")), "lf0: ", "x2x +df"),
    "big-endian": (dict(mgc=MGC.astype(">f4")), "mgc: ", "big-endian"),
    "text": (dict(mgc=text(MGC)), "mgc: ", "x2x +af"),
    "marked text": (dict(lf0=text(LF0, "utf-8-sig")), "lf0: ", "x2x +af"),
    "wide text": (dict(lf0=text(LF0, "utf-16")), "lf0: ", "x2x +af"),
    "NumPy": (dict(mgc=npy(MGC)), "mgc: ", "tofile"),
    "gzip": (dict(mgc=gzip.compress(MGC.tobytes(), mtime=0)), "mgc: ", "decompress"),
    "recording": (dict(mgc=to_wav(np.sin(np.arange(999)), 16000)), "mgc: ", "WAV"),
    "milliseconds": (dict(flags="--order 24 --frame 5"), "frame: ", "5ms"),
    "frames too": (dict(flags="--order 24 --frames []"), "frames: ", "not both"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_files(tmp_path, name):
    files, start, words = BAD_FILES[name]
    done = play(tmp_path, check=False, **files)
    error = done.stderr.decode()
    assert done.returncode == 2 and not done.stdout
    assert error.startswith(f"isine: {start}") and words in error, error


@pytest.mark.parametrize(
    "words, error",
    [
        ("", "frames: this is required; give a FILE of JSON, or --mgc and --lf0"),
        ("--mgc a.mgc", "lf0: this is required too"),
        ("--lf0 a.lf0", "mgc: this is required too"),
        ("--mgc - --lf0 -", "only one of the two"),
        ("--order 24 --frames []", "order: this is for the files"),
        ("--mgc absent --lf0 absent", "absent"),
    ],
)
def test_bad_flags(words, error):
    done = isine("voice", *words.split(), check=False)
    assert done.returncode == 2 and error in done.stderr.decode()
