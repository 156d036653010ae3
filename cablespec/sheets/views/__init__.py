"""From the model and its results to the finished text and figures that templates print."""
