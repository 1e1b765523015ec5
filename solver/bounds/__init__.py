"""Lower bounds, which tell how far from optimal a schedule can be."""
