.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 12 of 12 cases within 2 s. The published package gives the same answer on 2 and runs out of time on 6; on 4 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **19**, and the worst ratio is 16 (numerator-vanishes).
- Our slowest answer takes 0.40 s (apery-6-terms), and our largest process 187 MB. The solvers take 2% of our total time.
- Our longest expansions, in seconds: binomial-30-terms, 0.096; apery-6-terms, 0.40.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Ours (s)", "Ratio", "n", "Published error", "Our error"
   "binomial-10-terms", "1.4 (differs)", "0.013", "", "240", "1.8e-14", "3.7e-28"
   "apery-4-terms", "> 2", "0.070", "> 28", "24", "", "2.2e-08"
   "alignment-5-terms", "> 2", "0.037", "> 53", "240", "", "1.7e-13"
   "walks-4-terms", "> 2", "0.026", "> 76", "60", "", "7.8e-07"
   "trinomial-5-terms", "> 2", "0.033", "> 60", "24", "", "1.9e-10"
   "numerator-vanishes", "0.12", "0.0078", "16", "240", "7.4e-09", "7.4e-09"
   "double-pole", "0.21 (differs)", "0.0068", "", "240", "1.6e-03", "6.4e-10"
   "triple-pole-3d", "0.44 (differs)", "0.018", "", "60", "1.1e-02", "3.9e-06"
   "univariate-multiple-poles", "crashed", "0.034", "", "240", "", "0.0e+00"
   "far-factor", "0.37", "0.017", "22", "240", "9.8e-08", "9.8e-08"
   "binomial-30-terms", "> 2", "0.096", "> 20", "240", "", "1.2e-66"
   "apery-6-terms", "> 2", "0.40", "> 5", "24", "", "1.4e-11"
