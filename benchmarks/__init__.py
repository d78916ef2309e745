"""Speed, memory and quality, measured beside yardsticks. Run `python -m benchmarks --help`."""
