# A panel fit of each kind.
data(panel_pwt)
few <- subset(panel_pwt, country < "D" & year > 1990)
pooled <- suppressWarnings(pardl(log(consumption) ~ log(gdp), few, country, year))
results <- suppressWarnings(list(pmg = pooled, mg = update(pooled, model = "mg", by_unit = TRUE), dfe = update(pooled, model = "dfe")))
