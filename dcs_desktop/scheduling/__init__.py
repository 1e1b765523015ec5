"""From a Project to the solver's Problem, and from its Result to a dated Schedule."""
