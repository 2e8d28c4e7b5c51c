"""An arm as plain data: joints, transforms, postures and the pickled state."""
