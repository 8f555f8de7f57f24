.. Written by make bench from benchmarks/results.json; do not edit.

.. csv-table::
   :header-rows: 1

   "Kind", "Cases", "Answered", "Median (s)", "Slowest (s)", "Most memory (MB)"
   "equation", "16", "16", "0.31", "1.06", "215"
   "reversion", "16", "16", "0.17", "0.30", "216"
   "composed", "16", "16", "0.07", "0.25", "219"
   "lambert", "16", "16", "0.42", "0.61", "212"
   "polya", "16", "16", "0.37", "0.53", "212"
   "all", "80", "80", "0.29", "1.06", "219"

.. csv-table::
   :header-rows: 1

   "System", "Processor time (s)", "Memory (MB)"
   "sparse-3", "0.49", "212"
   "sparse-5", "0.55", "209"
   "sparse-10", "1.4", "218"
   "sparse-20", "3.0", "215"
   "sparse-50", "14", "235"
   "dense-5", "1.1", "210"
   "dense-10", "3.6", "216"
   "dense-20", "17", "234"
   "dense-50", "> 120", "≥ 433"
