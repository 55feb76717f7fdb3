"""Speed, memory and accuracy, each beside a baseline from the same run. All generated data is made up, and seeded."""
