"""Files and feeds in, typed Polars frames out."""
