"""Programs that were built against the released library run on today's without being linked again."""

import pytest

from support.program import BUILD, RELEASE, ROOT, run

EXAMPLES = sorted(RELEASE.glob("core/examples/*.c"))
assert EXAMPLES, "run this through `make test-compat`, which builds the release"


@pytest.mark.parametrize("source", EXAMPLES, ids=lambda source: source.name)
def test_an_example_gives_the_same_samples(source, tmp_path):
    program = tmp_path / "example"
    run("gcc", source, f"-I{RELEASE}/core/include", f"-L{RELEASE}/build", "-lisine", "-o", program)
    outputs = []
    for folder in RELEASE / "build", BUILD:
        variables = {"LD_LIBRARY_PATH": str(folder)}
        assert f"{folder}/libisine.so.1 " in run("ldd", program, env=variables).stdout.decode()
        outputs.append(run(program, env=variables).stdout)
    assert outputs[0] == outputs[1] != b""


@pytest.mark.parametrize("source", EXAMPLES, ids=lambda source: source.name)
def test_an_example_compiles_with_todays_header(source):
    run("gcc", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", f"-I{ROOT}/core/include", source)


def test_no_function_or_struct_has_changed():
    """abidiff compares the types in the two libraries' debugging information."""
    libraries = [folder / "libisine.so" for folder in (RELEASE / "build", BUILD)]
    run("abidiff", "--fail-no-debug-info", "--no-added-syms", *libraries)
