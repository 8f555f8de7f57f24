"""Whether a factor has zeros inside a polydisk. The proofs are in the manual, under Minimality."""
