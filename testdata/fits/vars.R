data(denmark)
y <- ts(denmark[c("LRM", "LRY", "IBO")], start = 1974, frequency = 4)
m <- VAR(y, p = 2)
results <- list(
  order = VARselect(y, 4), var = m, vecm = VECM(y, 1), levels = vec2var(vec(y)), forecast = predict(m, 3),
  responses = irf(m, n.ahead = 3, runs = 5, seed = 1), shares = fevd(m, 3), serial = serial.test(m), normal = normality.test(m, FALSE),
  stable = stability(m), granger = granger(m), dynamic = dynlm(LRM ~ L(LRM) + LRY, y), watson = durbinWatsonTest(lm(LRM ~ LRY, denmark))
)
