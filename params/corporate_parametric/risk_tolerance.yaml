# With annual sub-limits by zone, does the buy-back keep the company within its risk tolerance?
zone_limits: {Jamaica: 1000000, Bahamas: 1000000}
risk_tolerances:
  Free cash flow: [12000000, 0.10, 50]
  EBITDA: [40000000, 0.10, 200]
