.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 23 of 23 cases within 20 s. The published package gives the same answer on 13 and runs out of time on 3, after which 5 larger cases are skipped; on 2 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **11**, and the worst ratio is 4.3 (variables-2).
- Our slowest answer takes 0.80 s (degree-16), and our largest process 215 MB. The solvers take 13% of our total time.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "Solver", "Published (MB)", "Ours (MB)"
   "degree-2", "0.13", "default", "0.022", "6.0", "9%", "188", "174"
   "degree-3", "2.4", "default", "0.030", "81", "9%", "192", "174"
   "degree-4", "> 20", "", "0.061", "> 329", "26%", "≥ 195", "178"
   "degree-6", "skipped", "", "0.072", "", "41%", "", "181"
   "degree-8", "skipped", "", "0.11", "", "23%", "", "181"
   "degree-12", "skipped", "", "0.33", "", "15%", "", "192"
   "degree-16", "skipped", "", "0.80", "", "8%", "", "215"
   "variables-2", "0.069", "default", "0.016", "4.3", "14%", "187", "173"
   "variables-3", "0.16", "default", "0.023", "7.0", "15%", "188", "175"
   "variables-4", "0.23", "default", "0.026", "8.8", "14%", "191", "175"
   "variables-5", "0.91", "default", "0.046", "20", "14%", "195", "175"
   "variables-6", "9.6", "default", "0.11", "90", "31%", "224", "178"
   "variables-7", "> 20", "", "0.35", "> 56", "7%", "≥ 197", "181"
   "variables-8", "skipped", "", "0.16", "", "24%", "", "181"
   "bits-10", "0.16", "default", "0.022", "7.3", "8%", "189", "175"
   "bits-30", "0.32", "default", "0.022", "15", "7%", "195", "174"
   "bits-100", "crashed", "", "0.037", "", "7%", "191", "175"
   "bits-300", "refused", "", "0.059", "", "6%", "193", "176"
   "bits-1000", "> 20", "", "0.22", "> 90", "4%", "≥ 204", "178"
   "direction-1", "0.099", "default", "0.015", "6.4", "15%", "187", "173"
   "direction-10", "0.083", "default", "0.015", "5.6", "12%", "187", "173"
   "direction-100", "0.094", "default", "0.015", "6.5", "13%", "187", "173"
   "direction-1000", "0.10", "default", "0.017", "6.3", "11%", "187", "173"
