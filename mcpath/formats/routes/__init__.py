"""Reading routes in service from a table or from saved JSON results."""
