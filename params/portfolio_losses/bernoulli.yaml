# Do the curves move if each event occurs at most once a year, as in the thesis?
occurrence: bernoulli
