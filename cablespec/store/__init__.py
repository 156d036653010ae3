"""The SQLite catalogue. Table rows never leave this package."""
