"""Running the solver from the window: its workers, settings and progress."""
