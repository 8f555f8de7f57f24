.. Written by make bench from benchmarks/results.json; do not edit.

.. csv-table::
   :header-rows: 1

   "Kind", "Cases", "Answered", "Median (s)", "Slowest (s)", "Most memory (MB)"
   "equation", "16", "16", "0.34", "1.12", "214"
   "reversion", "16", "16", "0.14", "0.26", "216"
   "composed", "16", "16", "0.06", "0.18", "219"
   "lambert", "16", "16", "0.45", "0.61", "212"
   "polya", "16", "16", "0.43", "0.67", "212"
   "all", "80", "80", "0.31", "1.12", "219"

.. csv-table::
   :header-rows: 1

   "System", "Processor time (s)", "Memory (MB)"
   "sparse-3", "12", "241"
   "sparse-5", "> 120", "≥ 208"
   "dense-5", "> 120", "≥ 255"
