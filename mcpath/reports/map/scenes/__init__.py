"""What the map shows for each kind of result."""
