"""Formats that have a specification, and the objects of other libraries."""
