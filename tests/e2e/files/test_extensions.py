"""What the name of the output file says about the audio."""

import pytest

from support.program import isine

KEYS = ["sequence", "--dtmf", "123"]


@pytest.mark.parametrize(
    "name, flags, meaning, is_doubtful",
    [
        ("k.ulaw", "", "raw ulaw 8000", False),
        ("k.ulaw", "--format raw", "raw ulaw 8000", False),
        ("K.ALAW", "", "raw alaw 8000", False),
        ("k.ul", "", "raw ulaw 8000", False),
        ("k.sln16", "", "raw s16 16000", False),
        ("k.sln32", "", "raw s16 32000", False),
        ("k.sln44", "", "raw s16 44100", False),
        ("k.ulaw", "--encoding ulaw --sample-rate 8k", "raw ulaw 8000", False),
        ("k.ulaw", "--format wav", "wav s16 48000", False),
        ("k.ulaw", "--sample-rate 16000", "raw ulaw 16000", True),
        ("k.ulaw", "--format raw --encoding ulaw", "raw ulaw 48000", True),
        ("k.alaw", "--encoding s16 --sample-rate 8000", "raw s16 8000", True),
    ],
)
def test_telephony_extensions_supply_defaults(tmp_path, name, flags, meaning, is_doubtful):
    done = isine(*KEYS, *flags.split(), "-o", tmp_path / name)
    kind, encoding, rate = meaning.split()
    spelt_out = isine(*KEYS, "--format", kind, "--encoding", encoding, "--sample-rate", rate)
    assert (tmp_path / name).read_bytes() == spelt_out.stdout
    assert (b"has no header" in done.stderr) == is_doubtful


@pytest.mark.parametrize("path", ["take.2.flac", "./k.flac", "a.wav/k.FLAC", "k.wav.flac"])
def test_only_the_last_extension_counts(tmp_path, path):
    (tmp_path / "a.wav").mkdir()
    assert isine(*KEYS, "-o", path, cwd=tmp_path).stderr == b""
    assert (tmp_path / path).read_bytes().startswith(b"fLaC")


def test_a_format_that_belies_the_name_gets_a_notice(tmp_path):
    assert b"is flac, although" in isine(*KEYS, "--format", "flac", "-o", tmp_path / "k.wav").stderr
    assert isine(*KEYS, "--format", "opus", "-o", tmp_path / "k.ogg").stderr == b""


def test_an_extension_that_we_do_not_know_gets_a_notice(tmp_path):
    for name in "k.webm", "k.wav16":
        assert b"so the file is wav" in isine(*KEYS, "-o", tmp_path / name).stderr
    for flags in "-o k", "-o k.1", "-o k.tmp-2", "-o ./k", "--format wav -o k.bin":
        assert isine(*KEYS, *flags.split(), cwd=tmp_path).stderr == b""


def test_a_request_file_outranks_the_defaults(tmp_path):
    isine("sequence", "-", "-o", tmp_path / "k.ulaw", input=b'{"dtmf":"1","sample_rate":16000}')
    assert (tmp_path / "k.ulaw").stat().st_size == 0.2 * 16000


def test_the_name_outranks_the_format_in_a_request_file(tmp_path):
    isine("sequence", "-", "-o", tmp_path / "k.flac", input=b'{"dtmf":"1","format":"wav"}')
    assert (tmp_path / "k.flac").read_bytes().startswith(b"fLaC")
