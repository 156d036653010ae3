"""The line itself, as pure functions of the model: SI units inside, no input or output."""
