"""Debian's pocketsphinx, and the transcribed recordings of pocketsphinx-testdata."""

import re
from pathlib import Path

from .program import TIMEOUT, run
from .signals import raw, to_wav

DATA = Path("/usr/share/pocketsphinx/test/data")
MODEL = Path("/usr/share/pocketsphinx/model/en-us")
RATE = 16000


def recordings():
    """Name, WAV file and words of each."""
    for listing in (DATA / "librivox/transcription", DATA / "cards/cards.transcription"):
        for words, name in re.findall(r"<s>(.*)</s> \((.*)\)", listing.read_text()):
            yield name, (listing.parent / f"{name}.wav").read_bytes(), words.split()
    forward = to_wav(raw((DATA / "goforward.raw").read_bytes()), RATE)
    yield "goforward", forward, "go forward ten meters".split()


def recognise(files, folder):
    """From names and WAV files to names and words."""
    for name, data in files.items():
        (folder / f"{name}.wav").write_bytes(data)
    (folder / "ctl").write_text("".join(f"{name}\n" for name in files))
    options = {
        "adcin": "yes", "adchdr": 44, "cepdir": folder, "cepext": ".wav", "ctl": folder / "ctl",
        "hyp": folder / "hyp", "hmm": MODEL / "en-us", "lm": MODEL / "en-us.lm.bin",
        "dict": MODEL / "cmudict-en-us.dict", "logfn": folder / "log",
    }  # fmt: skip
    flags = [word for name in options for word in (f"-{name}", options[name])]
    run("pocketsphinx_batch", *flags, timeout=TIMEOUT * len(files))
    lines = re.findall(r"(.*)\((\S+) ", (folder / "hyp").read_text())
    return {name: words.split() for words, name in lines}


def word_errors(heard, said):
    row = list(range(len(said) + 1))
    for i, word in enumerate(heard, 1):
        previous, row = row, [i]
        for j, other in enumerate(said, 1):
            row.append(min(previous[j] + 1, row[-1] + 1, previous[j - 1] + (word != other)))
    return row[-1]
