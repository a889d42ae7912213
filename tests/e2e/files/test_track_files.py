"""The readers of .swi, SPEAR and SDIF."""

import re

import pytest

from support import track_files as files
from support.signals import RATE, play_tracks, raw, snr

TEXTS = {"swi": files.SWI, "frames": files.SPEAR_FRAMES, "partials": files.SPEAR_PARTIALS}
each_text = pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)


def post(server, body):
    return server.post("/partials?format=raw&encoding=s32", body)


@pytest.mark.parametrize(
    "body, tracks",
    [
        (files.SWI, files.SWI_TRACKS),
        (files.SPEAR_FRAMES, files.SPEAR_TRACKS),
        (files.SPEAR_PARTIALS, files.SPEAR_TRACKS),
        (files.SDIF_1TRC, files.SDIF_1TRC_TRACKS),
        (files.SDIF_RBEP, files.SDIF_RBEP_TRACKS),
        (files.SDIF_1TRC.replace(b"1TRC", b"1HRM"), files.SDIF_1TRC_TRACKS),
        (files.SDIF_1MRK, files.SDIF_1MRK_TRACKS),
        (files.SPEAR_FRAMES.replace("partials-count 3\n", ""), files.SPEAR_TRACKS),
        (re.sub(r".*-count.*\n", "", files.SPEAR_FRAMES), files.SPEAR_TRACKS),
        (re.sub(r".*-count.*\n", "", files.SPEAR_PARTIALS), files.SPEAR_TRACKS),
    ],
    ids=[*TEXTS, "1TRC", "RBEP", "1HRM", "1MRK", "no partials-count", "no counts", "no count"],
)
def test_a_file_plays_its_tracks(server, body, tracks):
    reply = post(server, body)
    assert snr(raw(reply.audio(), "s32"), play_tracks(tracks, RATE)) >= 100
    assert ("bandwidth" in reply.headers.get("Isine-Notice", "")) == (body is files.SDIF_RBEP)


@each_text
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace(" ", "\u00a0").encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: ("\n" + text.replace("\n", " \t\n\n")).encode(),
        lambda text: text.replace(" ", "\t").rstrip().encode(),
    ],
)
def test_the_way_it_was_saved_makes_no_difference(server, text, save):
    assert post(server, save(text)).audio() == post(server, text).audio()


@pytest.mark.parametrize("text", [files.SPEAR_FRAMES, files.SPEAR_PARTIALS], ids=list(TEXTS)[1:])
def test_a_spear_file_cut_at_any_word_names_its_line(server, text):
    for space in re.finditer(r"\s(?=\S)", text):
        cut = text[: space.start()]
        line = cut.count("\n") + 1
        assert post(server, cut).problem()["detail"].startswith(f"line {line}:")


@pytest.mark.parametrize(
    "text, old, new, words",
    [
        (files.SWI, "    0.0000,0.000000\n  900", "  900", "line 4"),
        (files.SWI, "520.0000,0.300000\n    0.0000,0.000000\n", "520.0", "line 9: the file ends"),
        (files.SWI, "950.5000,0.100000", "950,5000,0,100000", "line 7: expected the end"),
        (files.SWI, "25.00", "5.00", "line 9: this point is earlier"),
        (files.SWI, "\n", "", "--data-binary"),
        (files.SPEAR_FRAMES, "1250.0", "nan", "line 8: expected a frequency"),
        (files.SPEAR_FRAMES, "0.1 7 305.0", "0.1 2 305.0", "line 8: the same partial"),
        (files.SPEAR_FRAMES, "frame-count 6", "frame-count 5", "line 11: there is more"),
        (files.SPEAR_PARTIALS, "1200.0 0.2", "1200.0 -14", "line 8: an amplitude"),
        (files.SPEAR_PARTIALS, "1 2 0.01", "1 1e12 0.01", "line 7: expected the number of points"),
    ],
    ids=lambda value: value[:12],
)
def test_malformed_text_names_its_line(server, text, old, new, words):
    assert words in post(server, text.replace(old, new)).problem()["detail"]


def test_an_sdif_file_cut_inside_a_frame_names_its_byte(server):
    frame_starts = {found.start() for found in re.finditer(rb"1TRC(?!\0\0\0\x04)", files.SDIF_1TRC)}
    for size in set(range(4, len(files.SDIF_1TRC))) - frame_starts:
        assert re.match(
            r"byte \d+: the file ends", post(server, files.SDIF_1TRC[:size]).problem()["detail"]
        )


@pytest.mark.parametrize(
    "row, words", [([1, float("nan"), 1], "a frequency"), ([0.5, 440, 1], "the index")]
)
def test_a_bad_sdif_row_names_its_byte(server, row, words):
    start = len(files.sdif()) + 24 + 16
    problem = post(server, files.sdif(files.sdif_frame(b"1TRC", 0, [row]))).problem()
    assert problem["detail"].startswith(f"byte {start}: {words}")
