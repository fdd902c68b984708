"""Routing many demands, with or without link capacities."""
