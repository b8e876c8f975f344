# If every family has the same Kendall's tau, 0.5 for each pair, how much does its shape alone matter?
thetas:
  gaussian: 0.7071
  student: 0.7071
  clayton: 2
  frank: 5.736
  gumbel: 2
  hrt: 2
degrees_of_freedom: 4
