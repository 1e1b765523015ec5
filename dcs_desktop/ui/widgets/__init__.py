"""Small parts that several views share: colours, labels, layouts and painting."""
