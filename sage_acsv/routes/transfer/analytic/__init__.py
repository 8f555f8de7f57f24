"""Closed forms with exp, log and sines: a sweep of the disk finds their singularities."""
