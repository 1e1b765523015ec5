"""From a schedule to MSPDI, with elements in the order that the schema lays down."""
