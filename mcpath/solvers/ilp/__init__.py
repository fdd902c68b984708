"""The integer linear programs, solved by CP-SAT."""
