"""Forms declared as data. One declaration gives the page, the checks and the printout."""
