# A result of each class of the unit-root, cointegration and break families, and of the adjusted tests.
data(denmark)
money <- ts(denmark$LRM, start = 1974, frequency = 4)
johansen <- ca.jo(denmark[c("LRM", "IBO")], ecdet = "const")
found <- breakpoints(money ~ 1)
tied <- nardl(LRM ~ IBO, denmark, maxlags = 2, asym_in = "long", season = 4, exog = ~ L(d(LRM), 4))
results <- list(
  unitroots = unitroots(denmark[1:3], c("adf", "kpss")), df = ur.df(money, "drift"), za = summary(ur.za(money)),
  egranger = egranger(LRM ~ IBO, denmark), fmols = cointreg(LRM ~ LRY + IBO, denmark), dols = cointreg(LRM ~ IBO, denmark, "dols"),
  johansen = johansen, equations = cajorls(johansen)$rlm,
  breaks = found, breaks_summary = summary(found), break_intervals = confint(found),
  scan = Fstats(diff(money) ~ 1), process = efp(money ~ 1),
  tied = tied, verdict = ectest(tied, adjust = 99), ranks = vecrank(~ LRM + IBO, denmark, season = 4)
)
