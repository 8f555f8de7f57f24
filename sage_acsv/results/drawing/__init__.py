"""Pictures, as Sage ``Graphics``. Plotting is slow to import, so these modules load on demand."""

from typing import Any

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")


def framed(picture: Any, horizontal: str, vertical: str, **options: Any) -> Any:
    """Give a picture a frame, the labels of its axes and a plain legend."""
    labels = [horizontal, vertical]
    picture._set_extra_kwds({"frame": True, "axes": False, "axes_labels": labels, **options})
    picture.axes_labels_size(1.1)
    picture.set_legend_options(back_color="white", shadow=False, loc="best")
    return picture
