.. Written by make bench from benchmarks/results.json; do not edit.

.. csv-table::
   :header-rows: 1

   "Case", "Degree in the root", "Processor time (s)", "Memory (MB)"
   "degree-1", "2", "0.16", "208"
   "degree-2", "4", "0.24", "214"
   "degree-3", "6", "0.32", "214"
   "degree-4", "8", "0.37", "215"
   "degree-5", "10", "2.0", "215"
   "degree-6", "12", "> 5", "≥ 224"
   "direction-1-1", "2", "0.17", "213"
   "direction-2-1", "3", "0.21", "213"
   "direction-3-2", "5", "0.17", "213"
   "direction-5-4", "9", "0.17", "214"
   "direction-5-5", "2", "0.16", "213"
   "direction-10-9", "19", "0.20", "214"
   "direction-20-19", "39", "0.28", "214"
   "equation-2", "2", "0.17", "212"
   "equation-4", "4", "0.18", "213"
   "equation-8", "8", "0.21", "213"
   "equation-16", "16", "1.1", "214"
   "equation-32", "32", "> 5", "≥ 259"
