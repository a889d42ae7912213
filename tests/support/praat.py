"""Pitch and formants, as Praat finds them."""

from .program import run

SCRIPT = """
form Measure
    sentence File
    real Start
    real End
endform
sound = Read from file: file$
To Pitch: 0, 75, 600
pitch = Get mean: start, end, "Hertz"
selectObject: sound
To Formant (burg): 0, 5, 5000, 0.025, 50
first = Get quantile: 1, start, end, "hertz", 0.5
second = Get quantile: 2, start, end, "hertz", 0.5
writeInfoLine: pitch, " ", first, " ", second
"""


def measure(wav_file, start, end, folder):
    """The pitch, or None where there is no voicing, then F1 and F2."""
    (folder / "sound.wav").write_bytes(wav_file)
    (folder / "measure.praat").write_text(SCRIPT)
    words = ["--no-pref-files", "--run", folder / "measure.praat", folder / "sound.wav", start, end]
    found = run("praat", *words).stdout.decode().split()
    return [None if "undefined" in word else float(word) for word in found]
