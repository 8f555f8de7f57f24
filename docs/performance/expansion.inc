.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 12 of 12 cases within 5 s. The published package gives the same answer on 2 and runs out of time on 6; on 4 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **43**, and the worst ratio is 23 (numerator-vanishes).
- Our slowest answer takes 0.63 s (apery-6-terms), and our largest process 187 MB. The solvers take 1% of our total time.
- Our longest expansions, in seconds: binomial-30-terms, 0.046; apery-6-terms, 0.63.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "n", "Published error", "Our error"
   "binomial-10-terms", "2.7 (differs)", "default", "0.020", "", "240", "1.8e-14", "3.7e-28"
   "apery-4-terms", "> 5", "", "0.16", "> 31", "24", "", "2.2e-08"
   "alignment-5-terms", "> 5", "", "0.053", "> 94", "240", "", "1.7e-13"
   "walks-4-terms", "> 5", "", "0.021", "> 233", "60", "", "7.8e-07"
   "trinomial-5-terms", "> 5", "", "0.038", "> 131", "24", "", "1.9e-10"
   "numerator-vanishes", "0.14", "msolve", "0.0062", "23", "240", "7.4e-09", "7.4e-09"
   "double-pole", "0.28 (differs)", "default", "0.0048", "", "240", "1.6e-03", "6.4e-10"
   "triple-pole-3d", "0.53 (differs)", "default", "0.014", "", "60", "1.1e-02", "3.9e-06"
   "univariate-multiple-poles", "crashed", "", "0.024", "", "240", "", "0.0e+00"
   "far-factor", "0.45", "default", "0.0056", "80", "240", "9.8e-08", "9.8e-08"
   "binomial-30-terms", "> 5", "", "0.046", "> 109", "240", "", "1.2e-66"
   "apery-6-terms", "> 5", "", "0.63", "> 7", "24", "", "1.4e-11"
