.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 27 of 27 cases within 20 s. The published package gives the same answer on 26 and runs out of time on 0; on 1 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **12**, and the worst ratio is 5.9 (rook-paths).
- Our slowest answer takes 0.028 s (seventh-roots), and our largest process 187 MB. The solvers take 9% of our total time.
- At the default settings 27 of 27 answers are proved with no assumption.
- The proof of minimality adds at most 0.011 s (zigzag-free-words).

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "central-binomial", "0.016", "msolve", "0.0022", "7.1", "0.0021", "0%", "192", "180"
   "apery", "0.22", "msolve", "0.011", "19", "0.011", "8%", "196", "185"
   "alignment", "0.091", "msolve", "0.013", "6.8", "0.021", "5%", "195", "184"
   "kronecker-example", "0.066", "msolve", "0.0079", "8.4", "0.017", "13%", "195", "181"
   "binomial-7-3", "0.019", "msolve", "0.0029", "6.6", "0.0029", "0%", "192", "181"
   "pascal-1-2", "0.022", "msolve", "0.0034", "6.6", "0.0030", "13%", "192", "182"
   "delannoy", "0.032", "msolve", "0.0046", "6.9", "0.0059", "7%", "192", "180"
   "delannoy-3-2", "0.042", "msolve", "0.0067", "6.2", "0.0058", "9%", "192", "181"
   "trinomial-1-2-3", "0.026", "msolve", "0.0040", "6.4", "0.0042", "0%", "192", "181"
   "multinomial-5", "0.032", "msolve", "0.0053", "6.0", "0.0048", "0%", "193", "181"
   "rational-coefficients", "0.096", "msolve", "0.011", "8.5", "0.018", "11%", "194", "183"
   "two-positive-points", "0.082", "msolve", "0.012", "6.9", "0.020", "9%", "195", "183"
   "fibonacci", "0.037", "msolve", "0.0047", "7.8", "0.0044", "0%", "193", "180"
   "seventh-roots", "0.29", "msolve", "0.028", "10", "0.027", "0%", "197", "187"
   "fourth-powers", "2.2", "msolve", "0.015", "144", "0.012", "0%", "197", "183"
   "even-only", "0.038", "msolve", "0.0039", "9.6", "0.0039", "0%", "192", "181"
   "square-lattice-walks", "0.048", "msolve", "0.0078", "6.2", "0.0076", "23%", "193", "183"
   "rook-paths", "0.032", "msolve", "0.0054", "5.9", "0.012", "11%", "192", "181"
   "zigzag-free-words", "0.071", "msolve", "0.0083", "8.5", "0.019", "8%", "196", "182"
   "no-linear-terms", "0.052", "msolve", "0.0082", "6.4", "0.0082", "7%", "195", "184"
   "convex-polyominoes", "6.5", "msolve", "0.017", "392", "0.018", "23%", "206", "187"
   "apery-zeta2", "0.066", "msolve", "0.0093", "7.2", "0.018", "13%", "193", "183"
   "franel", "0.065", "msolve", "0.0064", "10", "0.0067", "12%", "196", "184"
   "variables-n-t-u", "0.047", "msolve", "0.0067", "7.0", "0.0070", "12%", "192", "181"
   "large-coefficients", "crashed", "", "0.0058", "", "0.0061", "8%", "194", "181"
   "rook-paths-3d", "1.2", "msolve", "0.018", "64", "0.021", "23%", "206", "186"
   "queen-paths", "0.70", "default", "0.013", "53", "0.016", "7%", "205", "185"
