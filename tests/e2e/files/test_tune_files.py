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
    ("rtttl", "d=32,o=5,b=140:c_,e,g"),
    ("rtttl", "{Intro}: 1:d=32:c"),
    ("tgml", "{loops=2,a=1}tone_stream://%(25,0,1004)"),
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


NAMES = ["caffeine", "RIFF", "ID3", "SDIF", "BZh", "x^2", "MThd", "{\\rtf1", "%PDF", "Rar!", ".snd"]
NAMES += [
    "{",
    '{"a"}',
    "a{b",
    "[us] a;b",
    '"',
    "R&B=1",
    "d=4",
    "dial = 1",
    "{a=1}(2)",
    "--",
    "v=1;",
]


@pytest.mark.parametrize("rest", [":d=32,b=900:c", "::d=32,b=900:c"])
def test_a_name_may_look_like_anything_else(server, rest):
    expected = server.get("/sequence", rtttl="x:d=32,b=900:c").audio()
    for name in NAMES:
        assert server.post("/sequence", name + rest).audio() == expected, name


@pytest.mark.parametrize(
    "body, words",
    [
        (b"{\\rtf1\\ansi x:d=4:c}", "RTF"),
        (b"%PDF-1.4\n(x:d=4:c) Tj", "PDF"),
        (b"ID3\x03x:d=4:c", "MP3"),
        (b'{"rtttl": "x:d=4:c,d', "JSON"),
        (b"{rtttl:d=4:c}", "JSON"),
        (b"wave=saw&rtttl=x:d=4:c", "unknown field"),
        (b"f=440&d=0:01", "unknown field"),
    ],
)
def test_what_only_holds_a_tune_is_not_taken_for_one(server, body, words):
    assert words in server.post("/sequence", body).problem()["detail"]


@pytest.mark.parametrize(
    "text",
    ["x:d=4,o=5,b=112b,8c", "x d=4,o=5:c", "d=4,o=5,c", "x:c,d", "8c,d", "RIFF:d=4:q", "{x}:d=4"],
)
def test_a_broken_tune_is_refused_as_a_tune(server, text):
    assert server.post("/sequence", text).problem()["detail"].startswith("rtttl: line 1, column")


@pytest.mark.parametrize(
    "form",
    ["rtttl=d=32,o=5:c", "rtttl=x:d=32:c", "tgml=v=-7;%(9,0,440)", "dtmf=1&on=0:01&off=0:01"],
)
def test_a_form_is_not_taken_for_a_tune(server, form):
    assert server.post("/sequence", form).audio() == server.get("/sequence?" + form).audio()


def test_a_mistake_in_a_file_is_placed_by_the_files_lines(server):
    assert "line 3, column 3" in server.post("/sequence", "\nx:d=4:c,\nd,q").problem()["detail"]
