"""Cheaper walks than the rounded one, and walks that visit each vertex once."""

from atsp_verified.improve.driver import improve
from atsp_verified.improve.guide import Guide
from atsp_verified.improve.incumbent import Incumbent

__all__ = ["Guide", "Incumbent", "improve"]
