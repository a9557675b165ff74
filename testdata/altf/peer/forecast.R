# Runs auto.arima of R's package forecast on 37 series, for compare.tsl. No test needs it.
#
#   Rscript forecast.R && tsl compare.tsl
suppressMessages(library(forecast))
series <- c(
  sapply(c("AirPassengers", "airmiles", "austres", "BJsales", "BJsales.lead", "co2", "discoveries", "fdeaths", "freeny.y", "JohnsonJohnson",
           "LakeHuron", "ldeaths", "lh", "lynx", "mdeaths", "nhtemp", "Nile", "nottem", "sunspot.year", "treering", "UKDriverDeaths", "UKgas",
           "USAccDeaths", "uspop", "WWWusage", "gas", "wineind", "woolyrnq"), get, simplify = FALSE),
  sapply(c("front", "rear", "kms", "PetrolPrice"), function(name) Seatbelts[, name], simplify = FALSE),
  list(logAir = log(AirPassengers), DAX = ts(c(EuStockMarkets[, "DAX"])), FTSE = ts(c(EuStockMarkets[, "FTSE"])),
       beaver1 = ts(beaver1$temp), beaver2 = ts(beaver2$temp)))
saveRDS(lapply(series, function(y) {
  time <- system.time(fit <- auto.arima(y))
  list(y = ts(as.numeric(y), start = start(y), frequency = frequency(y)), arma = fit$arma, loglik = fit$loglik, method = trimws(as.character(fit)),
       constant = any(names(coef(fit)) %in% c("drift", "intercept")), seconds = time[[1]] + time[[2]])
}), "forecast.rds")
