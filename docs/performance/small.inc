.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 27 of 27 cases within 20 s. The published package gives the same answer on 26 and runs out of time on 0; on 1 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **8.1**, and the worst ratio is 2.6 (even-only).
- Our slowest answer takes 0.050 s (seventh-roots), and our largest process 191 MB. The solvers take 12% of our total time.
- At the default settings 27 of 27 answers are proved with no assumption.
- The proof of minimality adds at most 0.037 s (rook-paths-3d).

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "central-binomial", "0.028", "msolve", "0.0044", "6.3", "0.0055", "0%", "192", "182"
   "apery", "0.37", "msolve", "0.025", "15", "0.025", "14%", "196", "185"
   "alignment", "0.16", "msolve", "0.027", "5.9", "0.051", "5%", "196", "188"
   "kronecker-example", "0.15", "msolve", "0.030", "4.9", "0.053", "12%", "195", "187"
   "binomial-7-3", "0.043", "msolve", "0.0077", "5.6", "0.011", "0%", "192", "182"
   "pascal-1-2", "0.036", "msolve", "0.0070", "5.2", "0.0076", "24%", "193", "184"
   "delannoy", "0.051", "msolve", "0.016", "3.2", "0.016", "9%", "192", "182"
   "delannoy-3-2", "0.062", "msolve", "0.018", "3.4", "0.018", "10%", "193", "182"
   "trinomial-1-2-3", "0.057", "msolve", "0.0088", "6.5", "0.0094", "0%", "193", "182"
   "multinomial-5", "0.065", "msolve", "0.013", "5.1", "0.015", "0%", "193", "182"
   "rational-coefficients", "0.21", "msolve", "0.028", "7.7", "0.058", "14%", "194", "188"
   "two-positive-points", "0.16", "msolve", "0.032", "5.0", "0.054", "7%", "195", "188"
   "fibonacci", "0.078", "msolve", "0.012", "6.6", "0.015", "0%", "193", "182"
   "seventh-roots", "0.58", "msolve", "0.050", "12", "0.050", "0%", "197", "190"
   "fourth-powers", "3.3", "msolve", "0.034", "99", "0.025", "0%", "197", "189"
   "even-only", "0.066", "msolve", "0.025", "2.6", "0.025", "0%", "192", "187"
   "square-lattice-walks", "0.093", "msolve", "0.032", "3.0", "0.023", "16%", "194", "189"
   "rook-paths", "0.058", "default", "0.019", "3.1", "0.032", "9%", "195", "186"
   "zigzag-free-words", "0.14", "msolve", "0.021", "6.6", "0.050", "6%", "196", "187"
   "no-linear-terms", "0.081", "msolve", "0.020", "4.0", "0.021", "8%", "195", "185"
   "convex-polyominoes", "9.3", "msolve", "0.043", "215", "0.062", "38%", "207", "191"
   "apery-zeta2", "0.12", "msolve", "0.027", "4.5", "0.042", "12%", "193", "188"
   "franel", "0.15", "msolve", "0.015", "9.8", "0.021", "20%", "196", "185"
   "variables-n-t-u", "0.082", "msolve", "0.026", "3.1", "0.019", "16%", "193", "182"
   "large-coefficients", "crashed", "", "0.019", "", "0.013", "10%", "194", "182"
   "rook-paths-3d", "2.1", "msolve", "0.039", "54", "0.076", "45%", "206", "190"
   "queen-paths", "1.3", "default", "0.028", "46", "0.045", "7%", "206", "186"
