.. Written by make bench from benchmarks/results.json; do not edit.

.. csv-table::
   :header-rows: 1

   "Case", "Degree in the root", "Processor time (s)", "Memory (MB)"
   "degree-1", "2", "0.15", "206"
   "degree-2", "4", "0.17", "212"
   "degree-3", "6", "0.32", "213"
   "degree-4", "8", "0.52", "214"
   "degree-5", "10", "2.0", "213"
   "degree-6", "12", "> 5", "≥ 224"
   "direction-1-1", "2", "0.17", "211"
   "direction-2-1", "3", "0.18", "212"
   "direction-3-2", "5", "0.22", "212"
   "direction-5-4", "9", "0.18", "212"
   "direction-5-5", "2", "0.17", "211"
   "direction-10-9", "19", "0.23", "212"
   "direction-20-19", "39", "0.36", "212"
   "equation-2", "2", "0.17", "211"
   "equation-4", "4", "0.18", "212"
   "equation-8", "8", "0.23", "212"
   "equation-16", "16", "1.1", "213"
   "equation-32", "32", "> 5", "≥ 258"
