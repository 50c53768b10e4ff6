"""The shore station: a REST API, a stream of changes, and the console that uses them."""
