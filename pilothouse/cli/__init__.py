"""The pilothouse command, one module a subcommand."""
