# What do the layers cost when they are cut at the thesis' index values, not at our quantiles?
cuts: [1361349, 2484336]
