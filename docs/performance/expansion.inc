.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 12 of 12 cases within 20 s. The published package gives the same answer on 4 and runs out of time on 4; on 4 it fails or has no matching answer.
- Where the answers agree, the geometric mean of the ratios is **128**, and the worst ratio is 14 (numerator-vanishes).
- Our slowest answer takes 0.73 s (apery-6-terms), and our largest process 184 MB. The solvers take 2% of our total time.
- Our longest expansions, in seconds: binomial-30-terms, 0.12; apery-6-terms, 0.73.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "n", "Published error", "Our error"
   "binomial-10-terms", "2.0 (differs)", "default", "0.013", "", "240", "1.8e-14", "3.7e-28"
   "apery-4-terms", "> 20", "", "0.10", "> 192", "24", "", "2.2e-08"
   "alignment-5-terms", "11", "default", "0.056", "197", "240", "1.7e-13", "1.7e-13"
   "walks-4-terms", "18", "default", "0.023", "796", "60", "7.8e-07", "7.8e-07"
   "trinomial-5-terms", "> 20", "", "0.043", "> 460", "24", "", "1.9e-10"
   "numerator-vanishes", "0.14", "default", "0.0095", "14", "240", "7.4e-09", "7.4e-09"
   "double-pole", "0.30 (differs)", "default", "0.0071", "", "240", "1.6e-03", "6.4e-10"
   "triple-pole-3d", "0.57 (differs)", "default", "0.025", "", "60", "1.1e-02", "3.9e-06"
   "univariate-multiple-poles", "crashed", "", "0.025", "", "240", "", "0.0e+00"
   "far-factor", "0.59", "default", "0.0050", "119", "240", "9.8e-08", "9.8e-08"
   "binomial-30-terms", "> 20", "", "0.12", "> 165", "240", "", "1.2e-66"
   "apery-6-terms", "> 20", "", "0.73", "> 27", "24", "", "1.4e-11"
