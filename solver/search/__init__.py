"""The search as Python drives it: its clock, its rounds, and an island for each thread."""
