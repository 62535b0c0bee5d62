"""The report page and the plots, from one description of both."""
