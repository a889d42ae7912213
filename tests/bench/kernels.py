"""The library beside other libraries, in one process: race.c does the timing."""

from collections.abc import Iterator

from support.program import BUILD, run

from .table import Row

Results = dict[str, tuple[float, float]]  # nanoseconds and decibels, by contender

WIDTHS = {"avx512": "AVX-512", "avx2": "AVX2"}


def check_instructions() -> None:
    """The peers really use the vectors that they claim, and the portable kernel none."""

    def listing(name: str) -> bytes:
        code: bytes = run("objdump", "-dr", BUILD / "bench" / f"{name}.o").stdout
        return code

    for name, function, register in [
        ("libmvec_avx512", b"_ZGVeN16v_sinf", b"%zmm"),
        ("libmvec_avx2", b"_ZGVdN8v_sinf", b"%ymm"),
        ("sleef_avx512", b"Sleef_sinf16_u35", b"%zmm"),
        ("sleef_avx2", b"Sleef_sinf8_u35", b"%ymm"),
    ]:
        assert function in listing(name) and register in listing(name), name
    assert b"mm" not in listing("portable").split(b"Disassembly", 1)[1].replace(b"imm", b"")


def race() -> dict[str, Results]:
    races: dict[str, Results] = {}
    for line in run(BUILD / "bench/race").stdout.decode().splitlines():
        name, contender, nanoseconds, decibels = line.split(",")
        races.setdefault(name, {})[contender] = (float(nanoseconds), float(decibels))
    return races


def compare(work: str, results: Results, ours: str, peer: str, reach: float | None) -> Row:
    def describe(name: str) -> str:
        nanoseconds, decibels = results[name]
        return f"{nanoseconds:.3g} ns" + f", {decibels} dB" * (decibels > 0)

    ratio = results[peer][0] / results[ours][0]
    name = peer.removesuffix(" avx512").removesuffix(" avx2")
    return Row(work, describe(ours), f"{name}: {describe(peer)}", ratio, reach)


def by_width(work: str, results: Results, reach: float) -> Iterator[Row]:
    for width, label in WIDTHS.items():
        if f"isine {width}" in results:
            for peer in ("libmvec", "SLEEF"):
                yield compare(
                    f"{work}, {label}", results, f"isine {width}", f"{peer} {width}", reach
                )


def rows() -> Iterator[Row]:
    check_instructions()
    races = race()
    tone = races["tone"]
    best = next(iter(tone))
    yield from by_width("Steady tone", tone, 3)
    for peer in ("VOLK rotator", "liquid-dsp", "spandsp", "memset"):
        yield compare("Steady tone, best kernel", tone, best, peer, None)
    yield compare("Steady tone, portable", tone, "isine portable", "libm sin", 4)

    yield from by_width("80 partials, 16 kHz", races["bank 80 16000"], 1)
    yield from by_width("80 partials, 48 kHz", races["bank 80 48000"], 1)
    few, many = (races[f"bank {count} 48000"][best][0] for count in (8, 800))
    yield Row(
        "Cost per partial-sample, 800 partials",
        f"{many:.3g} ns",
        f"8 partials: {few:.3g} ns",
        many / few,
        1.25,
        True,
    )
