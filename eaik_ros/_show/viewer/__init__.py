"""The page of `eaik view`. Only `session` and `self_motion` work without the extra `viewer`."""
