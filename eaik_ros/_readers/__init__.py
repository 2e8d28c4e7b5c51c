"""One reader for each description format. Each gives the chains of `_model`."""
