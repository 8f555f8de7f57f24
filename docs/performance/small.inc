.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 27 of 27 cases within 20 s. The published package gives the same answer on 26 and runs out of time on 0; on 1 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **12**, and the worst ratio is 5.5 (rook-paths).
- Our slowest answer takes 0.035 s (seventh-roots), and our largest process 187 MB. The solvers take 9% of our total time.
- At the default settings 27 of 27 answers are proved with no assumption.
- The proof of minimality adds at most 0.017 s (seventh-roots).

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "central-binomial", "0.028", "msolve", "0.0032", "8.6", "0.0028", "0%", "193", "180"
   "apery", "0.45", "msolve", "0.015", "30", "0.017", "10%", "197", "183"
   "alignment", "0.12", "msolve", "0.018", "6.8", "0.025", "6%", "196", "184"
   "kronecker-example", "0.090", "msolve", "0.011", "8.3", "0.023", "14%", "195", "181"
   "binomial-7-3", "0.035", "msolve", "0.0044", "7.9", "0.0053", "0%", "193", "180"
   "pascal-1-2", "0.036", "msolve", "0.0058", "6.2", "0.0043", "12%", "193", "181"
   "delannoy", "0.040", "msolve", "0.0071", "5.6", "0.0062", "8%", "193", "180"
   "delannoy-3-2", "0.045", "msolve", "0.0063", "7.1", "0.0084", "8%", "193", "180"
   "trinomial-1-2-3", "0.041", "msolve", "0.0064", "6.5", "0.0057", "0%", "193", "180"
   "multinomial-5", "0.055", "msolve", "0.0083", "6.5", "0.0087", "0%", "194", "180"
   "rational-coefficients", "0.16", "msolve", "0.017", "9.1", "0.029", "11%", "195", "182"
   "two-positive-points", "0.14", "default", "0.019", "7.0", "0.022", "8%", "197", "182"
   "fibonacci", "0.066", "msolve", "0.0082", "8.1", "0.0060", "0%", "194", "180"
   "seventh-roots", "0.58", "msolve", "0.035", "17", "0.051", "0%", "197", "187"
   "fourth-powers", "3.0", "msolve", "0.019", "156", "0.014", "0%", "197", "183"
   "even-only", "0.043", "msolve", "0.0051", "8.4", "0.0043", "0%", "193", "181"
   "square-lattice-walks", "0.059", "msolve", "0.0088", "6.7", "0.011", "21%", "194", "183"
   "rook-paths", "0.051", "msolve", "0.0092", "5.5", "0.020", "10%", "193", "181"
   "zigzag-free-words", "0.13", "default", "0.016", "8.1", "0.027", "8%", "197", "181"
   "no-linear-terms", "0.061", "msolve", "0.010", "6.0", "0.011", "6%", "195", "183"
   "convex-polyominoes", "7.8", "default", "0.022", "362", "0.031", "20%", "207", "186"
   "apery-zeta2", "0.090", "msolve", "0.013", "7.1", "0.025", "13%", "194", "182"
   "franel", "0.11", "msolve", "0.012", "9.2", "0.012", "13%", "196", "183"
   "variables-n-t-u", "0.057", "msolve", "0.0097", "5.9", "0.013", "11%", "194", "180"
   "large-coefficients", "crashed", "", "0.010", "", "0.010", "8%", "194", "180"
   "rook-paths-3d", "2.0", "default", "0.031", "65", "0.035", "24%", "206", "185"
   "queen-paths", "0.96", "default", "0.016", "61", "0.022", "7%", "205", "184"
