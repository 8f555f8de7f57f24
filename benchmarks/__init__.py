"""Time this package beside the published ``sage-acsv``; see ``docs/performance.rst``."""
