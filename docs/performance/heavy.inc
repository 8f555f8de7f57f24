.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 14 of 14 cases within 5 s. The published package gives the same answer on 2 and runs out of time on 12.
- Where the answers agree, the geometric mean of the ratios is **9.3**, and the worst ratio is 8.9 (delannoy-4d).
- Our slowest answer takes 0.34 s (mixed-signs-2-7), and our largest process 196 MB. The solvers take 19% of our total time.
- At the default settings 14 of 14 answers are proved with no assumption.
- The proof of minimality adds at most 0.029 s (dense-3-4).
- ``as_symbolic=True`` adds at most 0.024 s (dense-3-4).
- Evaluation to 1000 digits adds at most 0.141 s (dense-2-10).
- Singular alone answers 14 cases within the limit, 14 of them with the same answer.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "dense-2-4", "> 5", "", "0.084", "> 59", "0.078", "24%", "≥ 201", "188"
   "dense-2-6", "> 5", "", "0.13", "> 38", "0.11", "39%", "≥ 198", "190"
   "dense-2-10", "> 5", "", "0.31", "> 15", "0.32", "12%", "≥ 193", "194"
   "dense-3-3", "> 5", "", "0.16", "> 30", "0.15", "46%", "≥ 224", "190"
   "dense-3-4", "> 5", "", "0.20", "> 25", "0.23", "22%", "≥ 201", "189"
   "dense-4-2", "> 5", "", "0.18", "> 27", "0.15", "23%", "≥ 203", "188"
   "mixed-signs-2-7", "> 5", "", "0.34", "> 14", "0.28", "17%", "≥ 193", "194"
   "sparse-3-4", "> 5", "", "0.11", "> 44", "0.10", "22%", "≥ 214", "191"
   "pattern-avoiding-words", "> 5", "", "0.083", "> 60", "0.099", "11%", "≥ 203", "196"
   "cubic-lattice-walks", "0.67", "msolve", "0.069", "9.8", "0.062", "42%", "199", "191"
   "period-12", "> 5", "", "0.087", "> 57", "0.091", "0%", "≥ 198", "191"
   "period-30", "> 5", "", "0.16", "> 31", "0.12", "0%", "≥ 201", "191"
   "delannoy-4d", "0.33", "msolve", "0.037", "8.9", "0.035", "12%", "197", "184"
   "univariate-60", "> 5", "", "0.12", "> 40", "0.10", "0%", "≥ 193", "193"
