"""One module per algorithm, over shared peeling state. `runner` is the way in."""
