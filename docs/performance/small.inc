.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 27 of 27 cases within 2 s. The published package gives the same answer on 23 and runs out of time on 3; on 1 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **6.5**, and the worst ratio is 1.8 (pascal-1-2).
- Our slowest answer takes 0.043 s (seventh-roots), and our largest process 183 MB. The solvers take 9% of our total time.
- At the default settings 27 of 27 answers are proved with no assumption.
- The proof of minimality adds at most 0.063 s (convex-polyominoes).

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "central-binomial", "0.028", "0.0073", "3.8", "0.0037", "0%", "187", "176"
   "apery", "0.34", "0.026", "13", "0.031", "10%", "191", "179"
   "alignment", "0.35", "0.027", "13", "0.038", "5%", "190", "182"
   "kronecker-example", "0.12", "0.026", "4.4", "0.038", "9%", "189", "181"
   "binomial-7-3", "0.029", "0.0044", "6.7", "0.0057", "0%", "187", "176"
   "pascal-1-2", "0.025", "0.014", "1.8", "0.015", "0%", "187", "180"
   "delannoy", "0.042", "0.015", "2.9", "0.015", "8%", "187", "176"
   "delannoy-3-2", "0.040", "0.011", "3.7", "0.010", "10%", "187", "176"
   "trinomial-1-2-3", "0.060", "0.0054", "11", "0.0077", "0%", "187", "177"
   "multinomial-5", "0.088", "0.010", "8.4", "0.010", "0%", "189", "177"
   "rational-coefficients", "0.14", "0.023", "6.1", "0.037", "9%", "189", "182"
   "two-positive-points", "0.12", "0.022", "5.3", "0.038", "6%", "189", "182"
   "fibonacci", "0.058", "0.021", "2.8", "0.020", "0%", "188", "177"
   "seventh-roots", "1.0", "0.043", "23", "0.036", "0%", "193", "180"
   "fourth-powers", "> 2", "0.019", "> 107", "0.021", "0%", "≥ 190", "179"
   "even-only", "0.045", "0.017", "2.6", "0.016", "0%", "187", "178"
   "square-lattice-walks", "0.12", "0.021", "5.6", "0.024", "21%", "188", "180"
   "rook-paths", "0.075", "0.0094", "8.0", "0.033", "10%", "187", "180"
   "zigzag-free-words", "0.13", "0.024", "5.3", "0.045", "6%", "190", "181"
   "no-linear-terms", "0.082", "0.019", "4.3", "0.025", "8%", "189", "179"
   "convex-polyominoes", "> 2", "0.025", "> 79", "0.088", "29%", "≥ 192", "183"
   "apery-zeta2", "0.20", "0.037", "5.6", "0.046", "9%", "188", "183"
   "franel", "0.18", "0.015", "12", "0.018", "16%", "190", "179"
   "variables-n-t-u", "0.18", "0.022", "8.4", "0.027", "12%", "188", "177"
   "large-coefficients", "crashed", "0.021", "", "0.016", "8%", "189", "176"
   "rook-paths-3d", "> 2", "0.030", "> 66", "0.064", "35%", "≥ 201", "182"
   "queen-paths", "1.1", "0.023", "48", "0.030", "6%", "200", "181"
