# With half the capital, does any treaty still meet the tolerance?
capital: 62_500_000
