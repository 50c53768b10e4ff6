# The three trials that `pilothouse fit` needs. Each scales itself to the boat.
format: 1
tasks: [turning_circle, zig_zag, stopping_trial]
