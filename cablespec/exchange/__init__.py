"""TOML, JSON, CSV, XLSX and Touchstone files to and from the model."""
