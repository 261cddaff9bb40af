"""Documents store this module's name, and import `ViewProvider` from it as they open."""

from ..cad.interface import ViewProvider

__all__ = ["ViewProvider"]
