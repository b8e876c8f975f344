# How far is the paper on Pareto tails reproduced?
publication: zajdenweber
