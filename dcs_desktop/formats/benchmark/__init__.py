"""The formats of research benchmarks: PSPLIB's and Patterson's."""
