.. Written by make bench from benchmarks/results.json; do not edit.

.. csv-table::
   :header-rows: 1

   "Case", "Degree in the root", "Processor time (s)", "Memory (MB)"
   "degree-1", "2", "0.020", "202"
   "degree-2", "4", "0.043", "210"
   "degree-3", "6", "0.079", "210"
   "degree-4", "8", "0.24", "211"
   "degree-5", "10", "2.7", "216"
   "degree-6", "12", "> 20", "≥ 244"
   "direction-1-1", "2", "0.033", "208"
   "direction-2-1", "3", "0.036", "209"
   "direction-3-2", "5", "0.038", "209"
   "direction-5-4", "9", "0.044", "209"
   "direction-5-5", "2", "0.033", "209"
   "direction-10-9", "19", "0.065", "209"
   "direction-20-19", "39", "0.18", "210"
   "equation-2", "2", "0.029", "208"
   "equation-4", "4", "0.041", "209"
   "equation-8", "8", "0.077", "209"
   "equation-16", "16", "3.0", "223"
   "equation-32", "32", "> 20", "≥ 310"
