# If policyholders pay 70M whatever the treaty, what does each one cost in return on equity?
contributions: 70_000_000
