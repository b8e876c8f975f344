# With the thesis's own Clayton, Frank and Gumbel parameters, are the ratios to independence like its own?
thetas:
  clayton: 2.63903
  frank: 2.41072
  gumbel: 2.5
