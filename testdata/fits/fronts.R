# The fits with the names of the R package ARDL.
data(denmark)
fit <- ardl(LRM ~ LRY + IBO, denmark, order = c(2, 1, 1))
results <- list(rardl = fit, uecm = uecm(fit), recm = recm(fit, 3))
