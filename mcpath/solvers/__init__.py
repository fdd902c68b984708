"""The routing methods, and the router that runs them and checks their results."""
