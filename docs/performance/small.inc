.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 27 of 27 cases within 20 s. The published package gives the same answer on 26 and runs out of time on 0; on 1 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **11**, and the worst ratio is 2.9 (pascal-1-2).
- Our slowest answer takes 0.031 s (rook-paths-3d), and our largest process 183 MB. The solvers take 14% of our total time.
- At the default settings 27 of 27 answers are proved with no assumption.
- The proof of minimality adds at most 0.031 s (apery-zeta2).

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "central-binomial", "0.060", "default", "0.0056", "11", "0.0052", "0%", "187", "173"
   "apery", "0.47", "default", "0.026", "18", "0.025", "14%", "191", "176"
   "alignment", "0.47", "default", "0.027", "18", "0.050", "6%", "190", "179"
   "kronecker-example", "0.22", "default", "0.026", "8.4", "0.039", "11%", "188", "178"
   "binomial-7-3", "0.050", "default", "0.0065", "7.8", "0.0066", "0%", "187", "173"
   "pascal-1-2", "0.030", "default", "0.010", "2.9", "0.0054", "23%", "187", "174"
   "delannoy", "0.072", "default", "0.011", "6.8", "0.011", "14%", "187", "173"
   "delannoy-3-2", "0.066", "default", "0.015", "4.4", "0.015", "13%", "187", "173"
   "trinomial-1-2-3", "0.082", "default", "0.0062", "13", "0.0060", "0%", "187", "173"
   "multinomial-5", "0.12", "default", "0.0081", "15", "0.0095", "0%", "188", "173"
   "rational-coefficients", "0.18", "default", "0.025", "7.2", "0.034", "13%", "189", "179"
   "two-positive-points", "0.12", "default", "0.020", "6.1", "0.036", "8%", "189", "179"
   "fibonacci", "0.070", "default", "0.010", "6.8", "0.011", "0%", "189", "173"
   "seventh-roots", "0.81", "default", "0.030", "27", "0.024", "0%", "193", "175"
   "fourth-powers", "5.9", "default", "0.022", "274", "0.015", "0%", "197", "179"
   "even-only", "0.044", "default", "0.011", "3.8", "0.013", "0%", "187", "178"
   "square-lattice-walks", "0.077", "default", "0.014", "5.5", "0.015", "18%", "188", "180"
   "rook-paths", "0.036", "default", "0.0096", "3.8", "0.022", "13%", "187", "177"
   "zigzag-free-words", "0.11", "default", "0.016", "6.9", "0.026", "7%", "190", "178"
   "no-linear-terms", "0.065", "default", "0.012", "5.3", "0.012", "11%", "189", "176"
   "convex-polyominoes", "7.2", "default", "0.027", "266", "0.038", "45%", "201", "183"
   "apery-zeta2", "0.12", "default", "0.021", "5.6", "0.052", "9%", "188", "180"
   "franel", "0.13", "default", "0.012", "10", "0.013", "20%", "190", "176"
   "variables-n-t-u", "0.083", "default", "0.014", "5.8", "0.014", "18%", "187", "174"
   "large-coefficients", "crashed", "", "0.013", "", "0.013", "14%", "189", "173"
   "rook-paths-3d", "1.2", "default", "0.031", "37", "0.043", "45%", "201", "182"
   "queen-paths", "0.57", "default", "0.017", "33", "0.027", "7%", "200", "178"
