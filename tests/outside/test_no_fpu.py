"""The core on other CPUs. With -s this prints the figures of docs/embedding.md."""

import platform
import re

import pytest

from support.program import ROOT, run

PORTABLE = sorted(ROOT.glob("core/*.c"))
ALL_CORE = [*PORTABLE, *ROOT.glob("core/x86/*.c"), *ROOT.glob("core/arm/*.c")]
EMBEDDED = ROOT / "tests/embedded"
FLAGS = [
    "-std=c11",
    "-Wall",
    "-Wextra",
    "-Wconversion",
    "-Werror",
    f"-I{ROOT}",
    f"-I{ROOT}/core/include",
]
BARE = [*FLAGS, "-ffreestanding", "-nostdlib", "-ffunction-sections", "-fdata-sections"]
M0 = ["arm-none-eabi-gcc", "-mcpu=cortex-m0", "-mthumb", *BARE]
RV32I = ["riscv64-unknown-elf-gcc", "-march=rv32i", "-mabi=ilp32", *BARE]

# The compiler's own routines for integers that are wider than the CPU, or that it cannot divide.
ALLOWED = re.compile(
    r"memcpy|memset|__aeabi_(lmul|llsl|llsr|lasr|u?ldivmod|u?idiv(mod)?)"
    r"|__(mul|u?div|u?mod|ashl|ashr|lshr)[sd]i3"
)


def symbols(compiler, sources, output):
    """The names that the sources need from outside, and those of any data that can change."""
    run(*compiler, "-r", *sources, "-o", output)
    table = [line.split()[-2:] for line in run("nm", output).stdout.decode().splitlines()]
    foreign = {name for kind, name in table if kind == "U" and not ALLOWED.fullmatch(name)}
    return foreign, {name for kind, name in table if kind in "bBdDsSgGC" and name[0] != "$"}


@pytest.mark.parametrize("optimisation", ["-O0", "-Os", "-O2"])
@pytest.mark.parametrize("compiler", [M0, RV32I], ids=["cortex-m0", "rv32i"])
def test_no_soft_float_libc_or_mutable_global(compiler, optimisation, tmp_path):
    assert symbols([*compiler, optimisation], ALL_CORE, tmp_path / "core.o") == (set(), set())


@pytest.mark.parametrize("compiler", [M0, RV32I], ids=["cortex-m0", "rv32i"])
def test_that_check_can_fail(compiler, tmp_path):
    (tmp_path / "bad.c").write_text(
        "int n; int abs(int); float f(float x) { return x * (float)abs(n); }"
    )
    foreign, mutable = symbols(compiler, [tmp_path / "bad.c"], tmp_path / "bad.o")
    assert "abs" in foreign and len(foreign) >= 3 and mutable == {"n"}


SINE = "sin_q16 cos_q16 sin_q30 cos_q30"
PARTS = {
    "oscillator": "step osc_init osc_seek osc_render_s16",
    "bank": "step bank_init bank_frame bank_render_s16",
    "voice": "voice_init voice_frame bank_render_s16",
}


def flash_bytes(functions, tmp_path):
    names = [f"isine_{name}" for name in functions.split()]
    keep = [f"-Wl,--require-defined={name}" for name in names]
    # memcpy and memset are the firmware's own.
    link = ["-Wl,--gc-sections", f"-Wl,-e,{names[0]}", "-Wl,--defsym=memcpy=0,--defsym=memset=0"]
    run(*M0, "-Os", *PORTABLE, *keep, *link, "-lgcc", "-o", tmp_path / "part")
    return int(run("arm-none-eabi-size", tmp_path / "part").stdout.split()[9])


def test_the_sine_fits_in_768_bytes(tmp_path):
    sizes = {
        part: flash_bytes(functions, tmp_path)
        for part, functions in {"sine": SINE, **PARTS}.items()
    }
    print("\nflash bytes at -Os:", sizes)
    assert sizes["sine"] <= 768


def reports(output):
    return {
        name: [int(word, 16) for word in rest]
        for name, *rest in map(str.split, output.decode().splitlines())
    }


def checksums(report):
    return {name: numbers[0] for name, numbers in report.items() if name != "stack"}


def build_hosted(compiler, output):
    sources = [EMBEDDED / "hosted.c", EMBEDDED / "workload.c", ROOT / "tests/core/kernel_checks.c"]
    run(compiler, *FLAGS, "-O2", "-static", *sources, *ALL_CORE, "-o", output)
    return output


@pytest.fixture(scope="module")
def host_program(tmp_path_factory):
    return build_hosted("gcc", tmp_path_factory.mktemp("host") / "workloads")


@pytest.fixture(scope="module")
def host_checksums(host_program):
    sums = checksums(reports(run(host_program).stdout))
    assert len(set(sums.values())) == 5
    return sums


@pytest.mark.parametrize("optimisation", ["-Os", "-O2"])
def test_a_cortex_m0_gets_the_hosts_bits(host_checksums, optimisation, tmp_path):
    sources = [EMBEDDED / "microbit.c", EMBEDDED / "workload.c", *PORTABLE]
    run(
        *M0,
        optimisation,
        *sources,
        "-T",
        EMBEDDED / "microbit.ld",
        "-lgcc",
        "-o",
        tmp_path / "image",
    )
    machine = "qemu-system-arm -M microbit -nographic -semihosting -icount shift=6 -kernel".split()
    report = reports(run(*machine, tmp_path / "image").stderr)
    assert checksums(report) == host_checksums
    print(f"\nat {optimisation}: {report.pop('stack')[0]} bytes of stack; instructions per sample:")
    print({name: round(count / units) for name, (_, units, count) in report.items()})


def test_neon_gets_the_portable_bits(host_checksums, tmp_path):
    program = build_hosted("aarch64-linux-gnu-gcc", tmp_path / "workloads")
    done = run("qemu-aarch64", program, "compare", timeout=600)
    assert done.stderr == b"neon\n" and checksums(reports(done.stdout)) == host_checksums


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the host's program is not for x86-64")
@pytest.mark.parametrize("cpu, kernel", [("Opteron_G1", b"portable"), ("Haswell", b"avx2")])
def test_one_binary_runs_on_older_x86(host_program, host_checksums, cpu, kernel):
    done = run("qemu-x86_64", "-cpu", cpu, host_program)
    assert done.stderr.split()[-1] == kernel and checksums(reports(done.stdout)) == host_checksums
