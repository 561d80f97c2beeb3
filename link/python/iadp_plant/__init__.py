"""Serves a rig to iadp-server: describe it as a Rig, give read and write, and call main."""

from .program import main, serve
from .rig import Input, Rig, State

__all__ = ["Input", "Rig", "State", "main", "serve"]
