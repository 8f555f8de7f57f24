"""Pictures, as Sage ``Graphics``. Plotting is slow to import, so these modules load on demand."""

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")
