.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 27 of 27 cases within 20 s. The published package gives the same answer on 26 and runs out of time on 0; on 1 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **14**, and the worst ratio is 6.6 (rook-paths).
- Our slowest answer takes 0.041 s (seventh-roots), and our largest process 186 MB. The solvers take 9% of our total time.
- At the default settings 27 of 27 answers are proved with no assumption.
- The proof of minimality adds at most 0.015 s (kronecker-example).

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "central-binomial", "0.029", "msolve", "0.0033", "8.8", "0.0038", "0%", "192", "179"
   "apery", "0.52", "msolve", "0.016", "33", "0.020", "9%", "196", "182"
   "alignment", "0.21", "msolve", "0.025", "8.5", "0.032", "6%", "195", "183"
   "kronecker-example", "0.11", "msolve", "0.013", "9.0", "0.027", "13%", "194", "180"
   "binomial-7-3", "0.029", "msolve", "0.0039", "7.5", "0.0040", "0%", "192", "179"
   "pascal-1-2", "0.035", "msolve", "0.0048", "7.3", "0.0042", "12%", "192", "181"
   "delannoy", "0.055", "msolve", "0.0079", "7.0", "0.0092", "7%", "192", "179"
   "delannoy-3-2", "0.067", "default", "0.0088", "7.6", "0.0084", "9%", "195", "179"
   "trinomial-1-2-3", "0.040", "msolve", "0.0053", "7.5", "0.0052", "0%", "192", "179"
   "multinomial-5", "0.051", "msolve", "0.0075", "6.8", "0.0071", "0%", "193", "179"
   "rational-coefficients", "0.14", "msolve", "0.014", "10", "0.027", "10%", "194", "181"
   "two-positive-points", "0.13", "msolve", "0.016", "8.1", "0.025", "8%", "195", "182"
   "fibonacci", "0.053", "msolve", "0.0062", "8.5", "0.0061", "0%", "193", "179"
   "seventh-roots", "0.53", "msolve", "0.041", "13", "0.042", "0%", "196", "186"
   "fourth-powers", "2.7", "msolve", "0.015", "181", "0.015", "0%", "196", "182"
   "even-only", "0.061", "msolve", "0.0055", "11", "0.0060", "0%", "192", "180"
   "square-lattice-walks", "0.089", "msolve", "0.013", "7.0", "0.011", "21%", "193", "182"
   "rook-paths", "0.053", "default", "0.0080", "6.6", "0.016", "11%", "194", "180"
   "zigzag-free-words", "0.12", "msolve", "0.013", "9.0", "0.019", "7%", "195", "181"
   "no-linear-terms", "0.089", "msolve", "0.011", "8.4", "0.0099", "5%", "195", "182"
   "convex-polyominoes", "7.9", "default", "0.020", "402", "0.025", "26%", "207", "185"
   "apery-zeta2", "0.12", "msolve", "0.013", "9.4", "0.026", "11%", "193", "182"
   "franel", "0.11", "msolve", "0.0092", "12", "0.010", "13%", "195", "182"
   "variables-n-t-u", "0.074", "msolve", "0.010", "7.0", "0.0090", "11%", "193", "179"
   "large-coefficients", "crashed", "", "0.0075", "", "0.0079", "8%", "194", "179"
   "rook-paths-3d", "1.9", "default", "0.026", "73", "0.030", "24%", "205", "184"
   "queen-paths", "0.98", "default", "0.017", "58", "0.021", "6%", "205", "183"
