"""The parts of `label_placer.supervision`."""
