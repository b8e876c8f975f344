# What would a bond on a remote layer, USD 20 billion in excess of 50, have to pay?
retention: 50
limit: 20
