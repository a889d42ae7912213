"""The manual's tables have every field and setting that the program offers."""

import re

from support.manual import PAGES
from support.program import ROOT, isine


def help_of(*command):
    return isine(*command, "--help").stdout.decode()


def test_every_field_has_a_row():
    text = "".join(page.read_text() for page in PAGES)
    commands = re.findall(r"^  ([a-z]+)  ", help_of(), re.M)
    assert "tone" in commands
    for command in commands:
        for name in re.findall(r"^  (?:-\w, )?(?:--)?([a-z][\w-]+)  ", help_of(command), re.M):
            as_field_or_flag = f"{name.replace('-', '_')}|--{name}"
            is_in_a_first_column = bool(re.search(rf"^\| [^|]*`({as_field_or_flag})`", text, re.M))
            assert is_in_a_first_column, f"no table in docs/ has a row for {command}'s {name}"


def test_the_table_of_settings_is_the_programs():
    page = (ROOT / "docs/operations.md").read_text()
    documented = re.findall(r"^\| `(--[a-z-]+)` \| `?([^`|]*?)`? ?\|", page, re.M)
    offered = re.findall(r"^  (?:-\w, )?(--[a-z-]+) .*\n(?: +\((.*)\))?", help_of("serve"), re.M)
    assert offered
    assert documented == [(flag, values.partition("default ")[2]) for flag, values in offered]
