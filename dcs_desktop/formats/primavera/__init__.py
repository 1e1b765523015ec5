"""Primavera P6's .xer files."""

from dcs_desktop.formats.primavera.reading import read

__all__ = ["read"]
