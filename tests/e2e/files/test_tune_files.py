"""A body or a file that holds just a tune."""

import pytest

from support.program import isine

TUNES = [
    ("rtttl", "'Intro' Caf\u00e9 & Co:d=16,o=5,b=200:c,e#,\ng6."),
    ("rtttl", "1(2)::32c"),
    ("rtttl", "[TV] Theme:d=32,o=5:c"),
    ("rtttl", "E=MC2:d=32:c"),
    ("tgml", "%(40,20,400,450)\n%(40,0,425)"),
    ("tgml", "v=-7;>=2;+=.1;%(100,0,350,440)"),
    ("tgml", "tone_stream://1;loops=2"),
    ("tgml", "12#(20,20)"),
]


@pytest.mark.parametrize("field, text", TUNES)
def test_a_tune_plays_however_it_was_saved(server, tmp_path, field, text):
    expected = server.get("/sequence", **{field: text}, waveform="square").audio()
    saved = f"\n{text}\n".replace("\n", "\r\n")
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert server.post("/sequence?waveform=square", saved.encode(encoding)).audio() == expected
    (tmp_path / "tune.txt").write_text(saved, "utf-8")
    assert isine("sequence", tmp_path / "tune.txt", "--waveform", "square").stdout == expected


@pytest.mark.parametrize(
    "form", ["rtttl=x:d=32:c", "tgml=v=-7;%(9,0,440)", "dtmf=1&on=0:01&off=0:01"]
)
def test_a_form_is_not_taken_for_a_tune(server, form):
    assert server.post("/sequence", form).audio() == server.get("/sequence?" + form).audio()


def test_a_mistake_in_a_file_is_placed_by_the_files_lines(server):
    assert "line 3, column 3" in server.post("/sequence", "\nx:d=4:c,\nd,q").problem()["detail"]
