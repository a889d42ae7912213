"""The core on emulated chips. The counts are exact, so they do not depend on this machine."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from support import chips
from support.chips import ATMEGA328P, EMBEDDED, LEAN, M0, M3, RV32IM, Chip

from .table import Row

BANK = "isine_bank_init isine_bank_frame isine_bank_render_s16"
PARTS = {
    "Q16 sine": "isine_sin_q16",
    "Q30 sine": "isine_sin_q30",
    "Small oscillator": "isine_dds_next",
    "Oscillator": "isine_step isine_osc_init isine_osc_seek isine_osc_render_s16",
    "Bank": BANK,
    "Voice": "isine_voice_init isine_voice_frame isine_bank_render_s16",
}
PEERS = {"float_sine": "sinf", "plain_sine": "plain table", "plain_dds": "plain table"}

# The work, its job in tests/chips/programs/costs.c, and the peer's.
RACES = [
    ("Q16 sine", "sin_q16", "float_sine"),
    ("Q16 sine", "sin_q16", "plain_sine"),
    ("Q30 sine", "sin_q30", "float_sine"),
    ("Small oscillator", "dds_next", "plain_dds"),
    ("Small oscillator, 80 a pull", "dds_render", "plain_dds"),
]

# What CI holds us to, and what we would like.
LIMITS = {
    (M0.name, "sin_q16"): (35, 24),
    (M0.name, "sin_q30"): (130, 90),
    (M0.name, "dds_next"): (50, 35),
    (M0.name, "bank"): (50, 30),
    (ATMEGA328P.name, "dds_next"): (600, 300),
}
Q16_FLASH_LIMITS = (600, 400)
AVR_SPEED_UP, AVR_SPEED_UP_AIM = 6, 12


def count(chip: Chip, cost: float) -> str:
    return f"{round(cost, 1):g} {chip.unit}"


def against_limits(work: str, ours: str, figure: float, limits: tuple[int, int]) -> Row:
    limit, aim = limits
    beside = f"limit: {limit}, aim: {aim}"
    return Row(work, ours, beside, figure / limit, reach=1, is_ceiling=True, aim=aim / limit)


def speeds(chip: Chip, folder: Path) -> Iterator[Row]:
    cost = chips.costs(chip, folder, LEAN)
    for work, job, peer in RACES:
        rival = peer if peer in cost else "plain_sine"  # RISC-V's toolchain has no C library
        if rival != peer and job == "sin_q16":
            continue
        has_target = chip.is_avr and (job, peer) == ("sin_q16", "float_sine")
        yield Row(
            work=f"{work}, {chip.name}",
            ours=count(chip, cost[job]),
            peer=f"{PEERS[rival]}: {count(chip, cost[rival])}",
            ratio=cost[rival] / cost[job],
            reach=AVR_SPEED_UP if has_target else None,
            aim=AVR_SPEED_UP_AIM if has_target else None,
        )
    exact = chips.costs(chip, folder)["bank"]
    yield Row(
        work=f"Lean bank, 8 partials, a partial-sample, {chip.name}",
        ours=count(chip, cost["bank"]),
        peer=f"exact bank: {count(chip, exact)}",
        ratio=exact / cost["bank"],
    )
    for (name, job), limits in LIMITS.items():
        if name == chip.name:
            yield against_limits(f"`{job}`, {name}", count(chip, cost[job]), cost[job], limits)


def flash(chip: Chip, folder: Path) -> Iterator[Row]:
    size = chips.sizes(chip, PARTS | {"sinf": "sin" if chip.is_avr else "sinf"}, folder)
    size |= chips.sizes(
        chip, {f"Lean {part.lower()}": PARTS[part] for part in ("Bank", "Voice")}, folder, LEAN
    )
    peer = size.pop("sinf").flash
    for part, ours in size.items():
        work = f"{part}, flash, {chip.name}"
        yield Row(work, f"{ours.flash} bytes", f"sinf: {peer} bytes", ours.flash / peer)
        if (chip, part) == (M0, "Q16 sine"):
            yield against_limits(work, f"{ours.flash} bytes", ours.flash, Q16_FLASH_LIMITS)


def large_parts(folder: Path) -> Iterator[Row]:
    """The jobs of tests/chips/programs/workload.c, which have 32 partials or harmonics."""
    exact = chips.run_on(M0, [EMBEDDED / "workload.c"], folder)
    lean = chips.run_on(M0, [EMBEDDED / "workload.c", LEAN], folder)
    ours, small = exact["oscillator"].cost, exact["dds"].cost
    yield Row(
        f"Oscillator, 80 a pull, {M0.name}",
        f"{ours:.0f} instructions",
        f"small oscillator: {small:.0f}",
        small / ours,
    )
    for work, job, unit in [
        ("Voice, a harmonic-sample", "voice", "instructions"),
        ("Voice with noise, a harmonic-sample", "breathy-voice", "instructions"),
        ("Deepest stack of the workloads", "stack", "bytes"),
    ]:
        ours, other = lean[job].cost, exact[job].cost
        yield Row(
            f"{work}, lean {M0.name}", f"{ours:.0f} {unit}", f"exact: {other:.0f}", other / ours
        )


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for chip in (M0, M3, RV32IM, ATMEGA328P):
            yield from speeds(chip, folder)
        yield from large_parts(folder)
        for chip in (M0, ATMEGA328P):
            yield from flash(chip, folder)
