.. Written by make bench from benchmarks/results.json; do not edit.

- We answer 14 of 14 cases within 5 s. The published package gives the same answer on 2 and runs out of time on 12.
- Where the answers agree, the geometric mean of the ratios is **18**, and the worst ratio is 15 (delannoy-4d).
- Our slowest answer takes 0.36 s (mixed-signs-2-7), and our largest process 192 MB. The solvers take 18% of our total time.
- At the default settings 14 of 14 answers are proved with no assumption.
- The proof of minimality adds at most 0.015 s (dense-2-4).
- ``as_symbolic=True`` adds at most 0.065 s (dense-2-6).
- Evaluation to 1000 digits adds at most 0.137 s (dense-2-6).
- Singular alone answers 14 cases within the limit, 14 of them with the same answer.

.. csv-table::
   :header-rows: 1

   "Case", "Published (s)", "Back end", "Ours (s)", "Ratio", "With proof (s)", "Solver", "Published (MB)", "Ours (MB)"
   "dense-2-4", "> 5", "", "0.058", "> 85", "0.073", "14%", "≥ 201", "183"
   "dense-2-6", "> 5", "", "0.10", "> 47", "0.12", "47%", "≥ 197", "187"
   "dense-2-10", "> 5", "", "0.24", "> 20", "0.25", "9%", "≥ 193", "192"
   "dense-3-3", "> 5", "", "0.20", "> 25", "0.13", "49%", "≥ 224", "186"
   "dense-3-4", "> 5", "", "0.16", "> 31", "0.16", "23%", "≥ 196", "188"
   "dense-4-2", "> 5", "", "0.17", "> 28", "0.13", "23%", "≥ 203", "183"
   "mixed-signs-2-7", "> 5", "", "0.36", "> 14", "0.24", "16%", "≥ 192", "192"
   "sparse-3-4", "> 5", "", "0.084", "> 59", "0.083", "11%", "≥ 214", "187"
   "pattern-avoiding-words", "> 5", "", "0.086", "> 58", "0.096", "9%", "≥ 203", "191"
   "cubic-lattice-walks", "0.54", "msolve", "0.026", "21", "0.025", "15%", "199", "184"
   "period-12", "> 5", "", "0.059", "> 85", "0.063", "0%", "≥ 198", "186"
   "period-30", "> 5", "", "0.12", "> 43", "0.12", "0%", "≥ 201", "187"
   "delannoy-4d", "0.32", "msolve", "0.021", "15", "0.020", "7%", "197", "182"
   "univariate-60", "> 5", "", "0.089", "> 56", "0.082", "0%", "≥ 193", "190"
