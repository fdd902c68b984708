"""Which new links remove the most risk, and the best set of them within a budget."""
