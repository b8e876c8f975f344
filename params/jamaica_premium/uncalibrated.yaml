# What does the cover cost on the storms fitted to the real tracks, with no help from the thesis?
calibrate: false
