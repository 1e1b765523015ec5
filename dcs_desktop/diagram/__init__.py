"""Where the boxes and links of the network go. It draws nothing itself."""
