"""The manual's test file does what the manual says, within the default number of examples."""

import re
from pathlib import Path

import pytest
from hypothesis import Phase, settings

PAGE = Path(__file__).parents[3] / "docs" / "conjectures.md"


def test_one_conjecture_passes_and_the_other_is_refuted():
    names = {}
    exec(re.search(r"(?s)```python\n(.*?)```", PAGE.read_text("utf-8"))[1], names)
    true, false = (test for name, test in names.items() if name.startswith("test_"))
    true()
    with pytest.raises(AssertionError):
        settings(phases=[Phase.generate])(false)()
