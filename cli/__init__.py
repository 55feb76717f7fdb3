"""The freightplan command."""
