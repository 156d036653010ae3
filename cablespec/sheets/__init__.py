"""From the model and its results to a view, then HTML, then PDF."""
