"""The parts of `label_placer.matplotlib`."""
