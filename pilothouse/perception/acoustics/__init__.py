"""From hydrophones' waveforms to bearings: tones, then wavefronts, then directions."""
