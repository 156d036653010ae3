"""Tables as people keep them: the grid, its headers and cells, CSV and XLSX."""
