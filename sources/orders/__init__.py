"""What reading does for the orders alone: naming them, and telling their lines apart."""
