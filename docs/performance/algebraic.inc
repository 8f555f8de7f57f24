.. Written by make bench from benchmarks/results.json; do not edit.

.. csv-table::
   :header-rows: 1

   "Case", "Degree in the root", "Processor time (s)", "Memory (MB)"
   "degree-1", "2", "0.022", "203"
   "degree-2", "4", "0.051", "210"
   "degree-3", "6", "0.13", "210"
   "degree-4", "8", "0.28", "211"
   "degree-5", "10", "1.7", "210"
   "degree-6", "12", "> 20", "≥ 220"
   "direction-1-1", "2", "0.052", "208"
   "direction-2-1", "3", "0.048", "209"
   "direction-3-2", "5", "0.043", "209"
   "direction-5-4", "9", "0.051", "209"
   "direction-5-5", "2", "0.058", "208"
   "direction-10-9", "19", "0.11", "209"
   "direction-20-19", "39", "0.26", "210"
   "equation-2", "2", "0.053", "208"
   "equation-4", "4", "0.067", "209"
   "equation-8", "8", "0.089", "209"
   "equation-16", "16", "1.2", "210"
   "equation-32", "32", "> 20", "≥ 255"
