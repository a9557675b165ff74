# Writes the samples that hold R's code, and Stata's other formats.
compiled <- compiler::cmpfun(function(x, ...) { for (i in 1:3) x <- x + stats::sd(c(i, 1)); function() x })
scope <- new.env(); scope$self <- scope
Point <- setClass("Point", representation(x = "numeric")); point <- Point(x = 1)
d <- data.frame(y = c(1, 3, 2, 5), x = 1:4)
fit <- lm(y ~ log(x), d)
mixed <- list(n = 2, f = sum, bytes = as.raw(1), z = 1i, pairs = pairlist(a = 1), call = quote(f(x[, 1], k = -2)))
latin <- iconv("K\u00f8ge", "UTF-8", "latin1")
old_xts <- structure(matrix(1:2), index = structure(c(-3600, 82800), tzone = "CET"), .indexCLASS = "Date", class = c("xts", "zoo"))
save(compiled, scope, point, fit, mixed, latin, old_xts, file = "code.rda", version = 2)
s <- data.frame(month = structure(c(-1, 0), format.stata = "%tm"), town = c("K\u00f8ge", ""),
                regime = haven::labelled(c(2, haven::tagged_na("a")), c(tight = 1, easy = 2)))
haven::write_dta(s, "stata113.dta", version = 8); haven::write_dta(s, "stata115.dta", version = 12)
s$town[2] <- strrep("x", 3000); haven::write_dta(s, "stata119.dta", version = 15)
