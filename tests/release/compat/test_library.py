"""Programs that were built against a released library run on today's without being linked again."""

import pytest

from support import chips, flite
from support.program import BUILD, RELEASES, ROOT, run


def output_on(library, program):
    variables = {"LD_LIBRARY_PATH": str(library)}
    assert f"{library}/libisine.so.1 " in run("ldd", program, env=variables).stdout.decode()
    return run(program, env=variables).stdout


def link(release, program, *words):
    run("gcc", *words, f"-I{release}/core/include", f"-L{release}/build", "-lisine", "-o", program)
    return program


@pytest.mark.parametrize("name", ["tone", "vowels"])
def test_an_example_gives_the_same_samples(release, name, tmp_path):
    program = link(release, tmp_path / name, release / f"core/examples/{name}.c")
    assert output_on(BUILD, program) == output_on(release / "build", program) != b""


def test_the_examples_compile_with_todays_header(release):
    examples = sorted(release.glob("core/examples/*.c"))
    run("gcc", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", f"-I{ROOT}/core/include", *examples)


def test_no_function_or_struct_has_changed(release):
    """abidiff compares the types in the two libraries' debugging information."""
    libraries = [folder / "libisine.so" for folder in (release / "build", BUILD)]
    run("abidiff", "--fail-no-debug-info", "--no-added-syms", *libraries)


PLAYER = """
#include <stdio.h>
#include "stored_speech.h"
extern const struct stored_speech greeting;
int main(void)
{
    static struct stored_player player;
    int16_t samples[STORED_HOP];
    for (stored_start(&player, &greeting); stored_play(&player, samples);)
        fwrite(samples, sizeof samples, 1, stdout);
}
"""


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda folder: folder.name)
def test_speech_that_flite_store_printed(release, tmp_path):
    run("make", "-C", release, "BUILD=build", "CFLAGS=-O3 -g", "flite", env={"MAKEFLAGS": ""})
    words = "slt", "Good morning.", "greeting"
    stored = run(release / "build/flite-store", *words).stdout
    assert stored == run(flite.built(flite.STORE), *words).stdout
    (tmp_path / "play.c").write_bytes(stored + PLAYER.encode())

    def sources(tree):
        examples = tree / "core/examples"
        return tmp_path / "play.c", examples / "stored_speech.c", f"-I{examples}"

    then = link(release, tmp_path / "then", *sources(release))
    flags = f"-I{ROOT}/core/include", "-DISINE_PORTABLE", "-o", tmp_path / "today"
    run("gcc", *sources(ROOT), *chips.PORTABLE, *flags)
    expected = output_on(release / "build", then)
    assert len(expected) > 8000
    assert output_on(BUILD, then) == run(tmp_path / "today").stdout == expected
