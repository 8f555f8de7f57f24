"""A base for results that Jupyter typesets without being asked to."""

from __future__ import annotations

import html

from sage.structure.sage_object import SageObject


class Typeset(SageObject):
    """Subclasses define ``_latex_``."""

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

    def _repr_html_(self) -> str:
        # Recent Sage kernels drop the LaTeX form of a SageObject, but pass this one on.
        return rf"<div>\(\displaystyle {html.escape(self._latex_(), quote=False)}\)</div>"
