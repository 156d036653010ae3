"""What the commands do, as functions that join the store, files, physics and sheets."""
