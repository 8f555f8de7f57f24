"""Pictures of results. Plotting is slow to import, so these modules load on demand.

A check, a theorem or an atlas comes in, and a Sage ``Graphics`` goes out. Read ``convergence.py``
first, which draws the default picture. They work in floating point, and no proof rests on them.
"""

from sage_acsv._sage import plot_options
from sage_acsv._types import Graphics

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")


def framed(picture: Graphics, *labels: str, legend: str = "best", **options: object) -> Graphics:
    """Give a picture a frame, the labels of its two axes, and a plain legend in that place."""
    plot_options(picture, frame=True, axes=False, axes_labels=list(labels), **options)
    picture.axes_labels_size(1.1)
    picture.set_legend_options(back_color="white", shadow=False, loc=legend)
    return picture
