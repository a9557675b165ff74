# A result of each class. Every file in this folder makes a list `results`, whose copy is in ../stored.
data(denmark); data(usmacro); data(engel); data(grunfeld)
set.seed(1)
money <- LRM ~ LRY + IBO
y <- usmacro$infl[2:41]
x <- usmacro[1:40, c("infl", "unemp")]
future <- data.frame(LRY = c(6.1, 6.12), IBO = 0.12)
fit <- ardl(money, denmark, lags = c(2, 1, 0), time = date)
lagged <- ardlDlm(money, denmark, p = 1, q = 2)
koyck <- koyckDlm(formula = money, data = denmark, endogenous = "y")
quantiles <- qardl(log(realcons) ~ log(realdpi), usmacro[1:80, ], p = 1, q = 1)
middle <- rq(foodexp ~ income, 0.5, engel[1:60, ])
several <- rq(foodexp ~ income, c(0.3, 0.7), engel[1:60, ])
seasonal <- Arima(denmark$LRM, c(1, 1, 0))
panel <- feVAR(c("invest", "value"), "firm", "year", data = grunfeld[1:60, ], box.cox = 0, nlags = 1)
results <- list(
  lm = lm(money, denmark), ardl = fit, ecm = ecm(fit), ectest = ectest(fit), longrun = longrun(fit),
  ardl_forecast = forecast(fit, future), diagnostics = diagnostics(fit), cusum = sbcusum(fit),
  dlm = dlm(money, denmark, q = 1), ardlDlm = lagged, koyck = koyck, tsls = koyck$model,
  poly = polyDlm(denmark$IBO, denmark$LRM, q = 4, k = 2, show.beta = FALSE), dlm_forecast = forecast(lagged, future),
  orders = ardlBoundOrders(denmark, money, max.p = 2, max.q = 2), bound = ardlBound(denmark, money, p = 2, quiet = TRUE),
  correlations = rolCorPlot(denmark$IBO, denmark$IDE, 8, N = 20, quiet = TRUE),
  dfuller = dfuller(denmark$LRM), vecrank = vecrank(~ LRM + IBO, denmark), vec = vec(~ LRM + IBO, denmark),
  qardl = quantiles, qardl_summary = summary(quantiles), wald = qardl_wald(quantiles),
  windows = qardl_rolling(log(realcons) ~ log(realdpi), usmacro[1:80, ], window = 75),
  experiment = qardl_simulate(60, 5, seed = 1),
  rq = middle, rqs = several, rq_summary = summary(middle), rqs_summary = summary(several),
  Arima = seasonal, arima_forecast = forecast(seasonal, 2),
  dma = fDMA(y, x, 0.99, 0.99, 1), dma_grid = grid.DMA(y, x, c(1, 0.9), 0.99, 1),
  tvp = tvp(y, x, 1, 0.99), tvp_grid = grid.tvp(y, x, 1, c(1, 0.9)),
  reg = roll.reg(y, x, 20), reg_grid = grid.roll.reg(y, x, c(15, 20)),
  altf = altf(y, x, 15, f = 1:5 > 2), altf2 = altf2(y, x, window = 15), altf3 = altf3(y, x, c(15, 20)), altf4 = altf4(y, x, c(15, 20)),
  feVAR = panel, equation = panel$equations$invest, responses = IRF(panel, 3, nboot = 0), prediction = predict(panel, 2),
  roots = unirootTest("invest", data = grunfeld[1:20, ]), autocorrelation = autocorTest(panel)
)
