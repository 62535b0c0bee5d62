"""Writing_Files: one module per format, each with a function `files(solution, request)`."""
