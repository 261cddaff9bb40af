"""Documents store this module's name, and import `Proxy` from it as they open."""

from .objects.lifecycle import Proxy

__all__ = ["Proxy"]
