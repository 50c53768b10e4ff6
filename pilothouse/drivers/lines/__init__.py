"""Serial ports and sockets that never wait, mend themselves, and say what is wrong with them."""
