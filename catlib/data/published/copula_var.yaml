# Groupama thesis on windstorm and copulas. Amounts of part 4 are in euros.
level: 0.995
n_regions: 11

# Part 4, table 6.
var:
  independent: 711092561.83
  gaussian: 792263511.55
  clayton: 763028918.98
  frank: 769948086.66
  gumbel: 837420210.73
tvar:
  independent: 1103929272.65
  gaussian: 1166041102.20
  clayton: 1194572248.04
  frank: 1151651392.85
  gumbel: 1274864737.14

# Part 4, section 3: by Kendall's tau, by pseudo-likelihood, and chosen arbitrarily.
thetas: {clayton: 2.63903, frank: 2.41072, gumbel: 2.5}
multivariate_tau: 0.41611
tail_dependence: {clayton: 0.7690, gumbel: 0.6805}

# Part 3, figures 11 to 14.
pair_tau: 0.7
at_pair_tau: {gumbel: 3.33, clayton: 4.67, frank: 11.4, gaussian: 0.89}

# Part 1, tables 2 and 3 (two locations), 4 (merged) and 5 (Beta shapes).
correlation_weight: 0.08
locations:
  event_id: [1, 2, 3, 4, 5, 1, 2, 3, 4, 5]
  region: [A, A, A, A, A, B, B, B, B, B]
  rate: [0.04, 0.03, 0.02, 0.09, 0.01, 0.04, 0.03, 0.02, 0.09, 0.01]
  mean: [8000, 7000, 9000, 10000, 10000, 6000, 5000, 10000, 3600, 6000]
  sd: [4000, 5000, 2700, 5000, 2000, 4000, 2500, 3700, 4000, 1200]
  exposure: [100000, 100000, 100000, 100000, 100000, 120000, 120000, 120000, 120000, 120000]
merged:
  sd_independent: [5204, 5143, 4214, 5891, 2146]
  sd_correlated: [640, 600, 512, 720, 256]
  sd: [5844, 5743, 4726, 6611, 2402]
  alpha: [5.31015, 4.07332, 14.68067, 3.90855, 41.07079]
  beta: [78.13503, 10.60421, 155.30599, 59.31796, 523.65261]

# Our table is synthetic. Each ratio is that of two amounts in table 6.
compare:
  var_independent:
    label: VaR, independent regions
    published: 711092561.83
    status: illustration
  var_ratio_gaussian:
    label: VaR, Gaussian over independent
    published: 1.114
    status: illustration
  var_ratio_clayton:
    label: VaR, Clayton over independent
    published: 1.073
    status: illustration
  var_ratio_frank:
    label: VaR, Frank over independent
    published: 1.083
    status: illustration
  var_ratio_gumbel:
    label: VaR, Gumbel over independent
    published: 1.178
    status: illustration
  tvar_independent:
    label: TVaR, independent regions
    published: 1103929272.65
    status: illustration
  tvar_ratio_gaussian:
    label: TVaR, Gaussian over independent
    published: 1.056
    status: illustration
  tvar_ratio_clayton:
    label: TVaR, Clayton over independent
    published: 1.082
    status: illustration
  tvar_ratio_frank:
    label: TVaR, Frank over independent
    published: 1.043
    status: illustration
  tvar_ratio_gumbel:
    label: TVaR, Gumbel over independent
    published: 1.155
    status: illustration
