.. Written by make bench from benchmarks/results.json; do not edit.

.. csv-table::
   :header-rows: 1

   "Case", "Published package", "n", "Published error", "Our error"
   "large-coefficients", "crashed: ``ValueError: Can't take the argument of line-segment interval strictly containing zero``", "", "", ""
   "binomial-10-terms", "another answer", "240", "1.8e-14", "3.7e-28"
   "double-pole", "another answer", "240", "1.6e-03", "6.4e-10"
   "triple-pole-3d", "another answer", "60", "1.1e-02", "3.9e-06"
   "univariate-multiple-poles", "crashed: ``AttributeError: 'Ideal_1poly_field' object has no attribute 'dimension'``", "240", "", "0.0e+00"
   "degree-6", "crashed: ``RecursionError: maximum recursion depth exceeded in comparison``", "", "", ""
   "bits-100", "crashed: ``ValueError: Can't take the argument of line-segment interval strictly containing zero``", "", "", ""
   "orders-10", "another answer", "240", "1.8e-14", "3.7e-28"
