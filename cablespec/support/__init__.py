"""What every layer uses: files, decoding, resources, errors and translation."""
