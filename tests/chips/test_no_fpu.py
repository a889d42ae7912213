"""The core on other CPUs: what it links, the bits that it gives, and what it costs."""

import platform
import re

import pytest

from support import chips
from support.chips import ATMEGA328P, ATMEGA1284P, EMBEDDED, LEAN, M0, M3, PORTABLE, RV32I, RV32IM
from support.program import ROOT, run

ALL_CORE = [*PORTABLE, *ROOT.glob("core/x86/*.c"), *ROOT.glob("core/arm/*.c")]
WORKLOAD = EMBEDDED / "workload.c"

# The compiler's own routines for integers that are wider than the CPU, or that it cannot divide.
ALLOWED = re.compile(
    r"memcpy|memset|__aeabi_(lmul|llsl|llsr|lasr|u?ldivmod|u?idiv(mod)?)"
    r"|__(mul|u?div|u?mod|ashl|ashr|lshr)[sd]i3"
)


def name_of(value):
    return value.name if isinstance(value, chips.Chip) else str(value)


def symbols(chip, words, output):
    """The names that the sources need from outside, and those of any data that can change."""
    run(*chip.compiler, "-ffreestanding", "-nostdlib", "-r", *words, "-o", output)
    table = [line.split()[-2:] for line in run("nm", output).stdout.decode().splitlines()]
    foreign = {name for kind, name in table if kind == "U" and not ALLOWED.fullmatch(name)}
    return foreign, {name for kind, name in table if kind in "bBdDsSgGC" and name[0] != "$"}


@pytest.mark.parametrize("flags", ["-O0", "-Os", "-O2", f"-Os {LEAN}"])
@pytest.mark.parametrize("chip", [M0, RV32I], ids=name_of)
def test_no_soft_float_libc_or_mutable_global(chip, flags, tmp_path):
    assert symbols(chip, [*flags.split(), *ALL_CORE], tmp_path / "core.o") == (set(), set())


@pytest.mark.parametrize("chip", [M0, RV32I], ids=name_of)
def test_that_check_can_fail(chip, tmp_path):
    (tmp_path / "bad.c").write_text(
        "int n; int abs(int); float f(float x) { return x * (float)abs(n); }"
    )
    foreign, mutable = symbols(chip, [tmp_path / "bad.c"], tmp_path / "bad.o")
    assert "abs" in foreign and len(foreign) >= 3 and mutable == {"n"}


def checksums(jobs):
    return {name: job.checksum for name, job in jobs.items() if name != "stack"}


def checksums_in(done):
    return checksums(chips.jobs_in(done.stdout))


def build_hosted(compiler, output, *flags):
    sources = [
        EMBEDDED / "hosted.c",
        EMBEDDED / "report.c",
        ROOT / "tests/unit/core/kernel_checks.c",
    ]
    flags = ["-std=c11", *chips.FLAGS, "-O2", "-static", *flags]
    run(compiler, *flags, *sources, WORKLOAD, *ALL_CORE, "-o", output)
    return output


@pytest.fixture(scope="module")
def host_program(tmp_path_factory):
    return build_hosted("gcc", tmp_path_factory.mktemp("host") / "workloads")


@pytest.fixture(scope="module")
def host_checksums(host_program):
    sums = checksums_in(run(host_program))
    assert len(set(sums.values())) == 8
    return sums


@pytest.fixture(scope="module")
def lean_checksums(tmp_path_factory):
    program = tmp_path_factory.mktemp("lean") / "workloads"
    return checksums_in(run(build_hosted("gcc", program, LEAN, "-DISINE_PORTABLE")))


def test_lean_changes_only_the_bank_and_the_voice(host_checksums, lean_checksums):
    changed = {name for name, value in lean_checksums.items() if value != host_checksums[name]}
    assert changed == {"bank", "voice", "breathy-voice", "vocoder"}


@pytest.mark.parametrize(
    "chip, flags",
    [
        (M0, "-O2"),
        (M0, f"-O2 {LEAN}"),
        (M0, f"-Os {LEAN}"),
        (RV32I, "-Os"),
        (RV32I, f"-Os {LEAN}"),
        (ATMEGA1284P, "-Os"),
        (ATMEGA1284P, f"-Os {LEAN} -DISINE_PORTABLE"),
    ],
    ids=name_of,
)
def test_a_small_chip_gets_the_hosts_bits(host_checksums, lean_checksums, chip, flags, tmp_path):
    jobs = chips.run_on(chip, [WORKLOAD, *flags.split()], tmp_path)
    assert checksums(jobs) == (lean_checksums if LEAN in flags else host_checksums)


def test_costs_on_a_cortex_m0(tmp_path):
    cost = chips.costs(M0, tmp_path, LEAN)
    assert 10 < cost["plain_sine"] < cost["sin_q16"] <= 35
    assert cost["sin_q30"] <= 130
    assert cost["dds_next"] <= 50
    assert cost["bank"] <= 50
    size = chips.sizes(M0, {"q16": "isine_sin_q16", "q30": "isine_sin_q30"}, tmp_path)
    assert size["q16"].flash <= 600 and size["q30"].flash <= 520


def test_costs_on_an_atmega328p(tmp_path):
    cost = chips.costs(ATMEGA328P, tmp_path, LEAN)
    assert cost["float_sine"] >= 6 * cost["sin_q16"] > 0
    assert cost["dds_next"] <= 600
    small = "isine_sincos_q16 isine_sincos_q30 isine_dds_next isine_dds_step isine_offset_binary"
    assert chips.sizes(ATMEGA328P, {"small": small}, tmp_path)["small"].ram == 0


# The limits are what version 1.0.0 takes.
@pytest.mark.parametrize(
    "chip, limits",
    [
        (M3, {"sin_q16": 46, "sin_q30": 43, "bank": 61}),
        (RV32IM, {"sin_q16": 63, "sin_q30": 61, "bank": 87.5}),
    ],
    ids=["Cortex-M3", "RV32IM"],
)
def test_chips_with_a_wide_multiplier_lose_nothing(chip, limits, tmp_path):
    cost = chips.costs(chip, tmp_path)
    assert all(10 < cost[name] <= limit for name, limit in limits.items()), cost


def test_neon_gets_the_portable_bits(host_checksums, tmp_path):
    program = build_hosted("aarch64-linux-gnu-gcc", tmp_path / "workloads")
    done = run("qemu-aarch64", program, "compare", timeout=600)
    assert done.stderr == b"neon\n" and checksums_in(done) == host_checksums


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the host's program is not for x86-64")
@pytest.mark.parametrize("cpu, kernel", [("Opteron_G1", b"portable"), ("Haswell", b"avx2")])
def test_one_binary_runs_on_older_x86(host_program, host_checksums, cpu, kernel):
    done = run("qemu-x86_64", "-cpu", cpu, host_program)
    assert done.stderr.split()[-1] == kernel and checksums_in(done) == host_checksums
