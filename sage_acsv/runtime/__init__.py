"""How an analysis runs: its stages, its account, its time limit and its child processes.

A function to run comes in, and its result goes out with the steps of the proof that it gave to
``note``. Read ``supervision.py`` first, and ``entry.py`` for how errors reach the user.
"""

from sage_acsv.runtime.journal import note, stage, tick
from sage_acsv.runtime.programs import run_program
from sage_acsv.runtime.supervision import isolated, supervise
from sage_acsv.runtime.threads import require_main_thread

__all__ = ["isolated", "note", "require_main_thread", "run_program", "stage", "supervise", "tick"]
