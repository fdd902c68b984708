"""The network, the routing options and the route. This package imports no other part of mcpath."""
