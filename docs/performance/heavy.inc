.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 14 of 14 cases within 20 s. The published package gives the same answer on 3 and runs out of time on 11.
- Where the answers agree, the geometric mean of the ratios is **41**, and the worst ratio is 18 (delannoy-4d).
- Our slowest answer takes 0.34 s (univariate-60), and our largest process 187 MB. The solvers take 16% of our total time.
- At the default settings 14 of 14 answers are proved with no assumption.
- The proof of minimality adds at most 0.066 s (dense-2-10).
- ``as_symbolic=True`` adds at most 0.058 s (dense-2-10).
- Evaluation to 1000 digits adds at most 0.109 s (dense-3-4).
- Singular alone answers 14 cases within the limit, 14 of them with the same answer.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "dense-2-4", "> 20", "", "0.040", "> 495", "0.042", "25%", "≥ 197", "178"
   "dense-2-6", "> 20", "", "0.067", "> 300", "0.066", "38%", "≥ 219", "181"
   "dense-2-10", "> 20", "", "0.14", "> 141", "0.21", "15%", "≥ 275", "187"
   "dense-3-3", "> 20", "", "0.077", "> 259", "0.11", "48%", "≥ 208", "181"
   "dense-3-4", "> 20", "", "0.13", "> 157", "0.16", "25%", "≥ 199", "181"
   "dense-4-2", "20", "default", "0.14", "138", "0.13", "23%", "205", "179"
   "mixed-signs-2-7", "> 20", "", "0.29", "> 68", "0.22", "17%", "≥ 215", "186"
   "sparse-3-4", "> 20", "", "0.088", "> 228", "0.065", "22%", "≥ 198", "182"
   "pattern-avoiding-words", "> 20", "", "0.085", "> 236", "0.097", "10%", "≥ 202", "187"
   "cubic-lattice-walks", "1.2", "default", "0.042", "28", "0.042", "47%", "196", "181"
   "period-12", "> 20", "", "0.077", "> 260", "0.046", "0%", "≥ 192", "181"
   "period-30", "> 20", "", "0.11", "> 174", "0.12", "0%", "≥ 197", "182"
   "delannoy-4d", "0.37", "default", "0.020", "18", "0.024", "13%", "192", "175"
   "univariate-60", "> 20", "", "0.34", "> 58", "0.34", "0%", "≥ 380", "181"
