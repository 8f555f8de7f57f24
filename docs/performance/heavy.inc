.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 14 of 14 cases within 2 s. The published package gives the same answer on 1 and runs out of time on 13.
- Where the answers agree, the geometric mean of the ratios is **8.8**, and the worst ratio is 8.8 (delannoy-4d).
- Our slowest answer takes 0.57 s (mixed-signs-2-7), and our largest process 190 MB. The solvers take 14% of our total time.
- At the default settings 14 of 14 answers are proved with no assumption.
- The proof of minimality adds at most 0.177 s (dense-3-4).
- ``as_symbolic=True`` adds at most 0.206 s (dense-3-4).
- Evaluation to 1000 digits adds at most 0.253 s (dense-3-4).
- Singular alone answers 14 cases within the limit, 14 of them with the same answer.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "dense-2-4", "> 2", "0.051", "> 39", "0.043", "17%", "≥ 194", "179"
   "dense-2-6", "> 2", "0.064", "> 31", "0.063", "33%", "≥ 193", "183"
   "dense-2-10", "> 2", "0.15", "> 13", "0.18", "14%", "≥ 203", "186"
   "dense-3-3", "> 2", "0.078", "> 25", "0.084", "42%", "≥ 190", "183"
   "dense-3-4", "> 2", "0.12", "> 16", "0.30", "20%", "≥ 193", "184"
   "dense-4-2", "> 2", "0.25", "> 8", "0.21", "20%", "≥ 189", "179"
   "mixed-signs-2-7", "> 2", "0.57", "> 3", "0.51", "13%", "≥ 205", "190"
   "sparse-3-4", "> 2", "0.20", "> 10", "0.13", "16%", "≥ 189", "183"
   "pattern-avoiding-words", "> 2", "0.19", "> 10", "0.077", "12%", "≥ 197", "187"
   "cubic-lattice-walks", "> 2", "0.062", "> 32", "0.091", "26%", "≥ 194", "181"
   "period-12", "> 2", "0.079", "> 25", "0.074", "0%", "≥ 192", "182"
   "period-30", "> 2", "0.085", "> 23", "0.072", "0%", "≥ 196", "183"
   "delannoy-4d", "0.24", "0.028", "8.8", "0.021", "10%", "192", "178"
   "univariate-60", "> 2", "0.24", "> 8", "0.35", "0%", "≥ 201", "184"
