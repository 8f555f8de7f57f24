.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 23 of 23 cases within 2 s. The published package gives the same answer on 11 and runs out of time on 3, after which 8 larger cases are skipped; on 1 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **5.9**, and the worst ratio is 2.7 (direction-1).
- Our slowest answer takes 1.3 s (degree-16), and our largest process 220 MB. The solvers take 12% of our total time.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Ours (s)", "Ratio", "Solver", "Published (MB)", "Ours (MB)"
   "degree-2", "0.095", "0.017", "5.6", "7%", "188", "178"
   "degree-3", "> 2", "0.024", "> 82", "8%", "≥ 190", "178"
   "degree-4", "skipped", "0.093", "", "17%", "", "179"
   "degree-6", "skipped", "0.14", "", "40%", "", "182"
   "degree-8", "skipped", "0.21", "", "18%", "", "184"
   "degree-12", "skipped", "0.47", "", "15%", "", "197"
   "degree-16", "skipped", "1.3", "", "8%", "", "220"
   "variables-2", "0.11", "0.030", "3.7", "4%", "187", "176"
   "variables-3", "0.23", "0.072", "3.2", "11%", "189", "178"
   "variables-4", "0.25", "0.030", "8.1", "10%", "190", "178"
   "variables-5", "1.2", "0.037", "33", "11%", "195", "178"
   "variables-6", "> 2", "0.070", "> 28", "24%", "≥ 193", "179"
   "variables-7", "skipped", "0.33", "", "9%", "", "183"
   "variables-8", "skipped", "0.15", "", "25%", "", "184"
   "bits-10", "0.13", "0.024", "5.4", "7%", "188", "178"
   "bits-30", "0.33", "0.023", "14", "7%", "195", "178"
   "bits-100", "crashed", "0.026", "", "7%", "191", "178"
   "bits-300", "> 2", "0.056", "> 35", "6%", "≥ 190", "179"
   "bits-1000", "skipped", "0.24", "", "6%", "", "181"
   "direction-1", "0.045", "0.017", "2.7", "8%", "187", "176"
   "direction-10", "0.078", "0.020", "3.9", "9%", "187", "176"
   "direction-100", "0.072", "0.016", "4.5", "8%", "187", "176"
   "direction-1000", "0.059", "0.013", "4.6", "8%", "187", "176"
