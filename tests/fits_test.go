package tests

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
)

// crossing calls every generic on every result. Each gives a value, or a refusal that names the class.
// A function that needs a further argument may ask for that instead. A fit refuses none of the first eight.
const crossing = `
ofEveryFit <- c("tidy", "glance", "nobs", "coef", "residuals", "fitted", "summary", "etable")
generics <- c(ofEveryFit, "print", "plot", "update", "vcov", "confint", "logLik", "AIC", "sigma", "predict", "forecast",
              "diagnostics", "bgtest", "sbcusum", "longrun", "ectest", "multipliers", "ecm", "accuracy")
needsMore <- "is missing|one series|give newdata|must be a data frame of the values"
pdf(tempfile(fileext = ".pdf"))
for (name in names(results)) {
  result <- results[[name]]
  isFit <- !inherits(try(glance(result), silent = TRUE), "try-error")
  for (generic in generics) {
    refusal <- tryCatch({ capture.output(suppressWarnings(get(generic)(result))); NULL }, error = conditionMessage)
    if (is.null(refusal)) next
    if (isFit && generic %in% ofEveryFit) stop(generic, " refuses the fit ", name, ": ", refusal)
    named <- any(sapply(class(result), grepl, refusal, fixed = TRUE)) || grepl("data frame|matrix", refusal)
    if (grepl("internal error", refusal) || !named && !grepl(needsMore, refusal)) stop(generic, " of ", name, ": ", refusal)
  }
}
cat(unlist(lapply(results, class)), "")
`

// reopening holds the stored copies to the fresh results: each prints, and has the same coefficients.
const reopening = `
fresh <- results
data(list = storedName)
for (name in names(fresh)) {
  if (length(capture.output(print(results[[name]]))) == 0) stop("the stored ", name, " prints nothing")
  rows <- try(tidy(fresh[[name]]), silent = TRUE)
  if (!inherits(rows, "try-error") && !isTRUE(all.equal(tidy(results[[name]])$estimate, rows$estimate, tolerance = 1e-5)))
    stop("the stored ", name, " has other estimates")
}
`

// TestEveryGenericOnEveryClass runs each testdata/fits/NAME.R, which makes a list of results.
// testdata/stored/NAME_results.rda holds that list as it was first saved.
func TestEveryGenericOnEveryClass(t *testing.T) {
	var classes strings.Builder
	for _, path := range glob(t, "testdata/fits/*.R") {
		in := session(t, tsl.Options{Stdout: &classes, FullAccess: true})
		mustRun(t, in, path, readFile(t, path))
		mustRun(t, in, "crossing", crossing)
		mustRun(t, in, "name", `storedName <- "`+strings.TrimSuffix(filepath.Base(path), ".R")+`_results"`)
		mustRun(t, in, "reopening", reopening)
	}
	for _, class := range fit.Classes() {
		if !slices.Contains(strings.Fields(classes.String()), class) {
			t.Errorf("no file in testdata/fits makes a result of class %s", class)
		}
	}
}
