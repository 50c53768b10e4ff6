"""The simulator behind the protocols of real devices, on pseudo-terminals and loopback sockets."""
