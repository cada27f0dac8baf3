"""Hypothesis as a search engine, outside a test: silent, patient, and leaving nothing behind."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hypothesis import HealthCheck, Verbosity, settings
from hypothesis.configuration import set_hypothesis_home_dir


def quietly(**options: Any) -> settings:
    return settings(
        derandomize=False,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        **options,
    )


@contextmanager
def no_cache_left() -> Iterator[None]:
    """Otherwise Hypothesis leaves a folder behind in the current one."""
    with tempfile.TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
