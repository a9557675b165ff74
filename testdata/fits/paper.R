# The correlations of a paper's second table.
data(denmark)
results <- list(correlations = correlations(denmark))
