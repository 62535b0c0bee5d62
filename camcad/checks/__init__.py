"""Whether a design will run, judged on the true curves, and how small it can be."""
