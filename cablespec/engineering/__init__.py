"""What is asked of a cable: its results, checks, design, calibration and working."""
