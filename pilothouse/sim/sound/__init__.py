"""What the hydrophones pick up, as waveforms. Levels are shares of the converter's full scale."""
