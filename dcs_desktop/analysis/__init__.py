"""What can be read from a schedule: floats, reasons, loads and bottlenecks."""
