package builtins

import (
	_ "embed"
	"slices"
	"strings"
)

// leftOut lists the R functions that tsl does not have by design, with the way out.
var leftOut = []struct{ names, reason string }{
	{"new.env parent.frame parent.env environment environment<- emptyenv globalenv baseenv as.environment list2env sys.function sys.frame sys.frames mget makeActiveBinding lockBinding delayedAssign",
		"environments as values are not part of tsl: keep the state in a list, or in a function's own variables with <<-"},
	{"eval evalq eval.parent parse quote bquote expression match.call sys.call call as.call as.name as.symbol body formals str2lang D deriv",
		"computing on the language is not part of tsl: use a function, do.call(), get() or as.formula()"},
	{"setClass setGeneric setMethod new validObject isVirtualClass slot setRefClass R6Class",
		"S4, reference and R6 classes are not part of tsl: use a list with a class"},
	{"withCallingHandlers invokeRestart withRestarts signalCondition computeRestarts",
		"calling handlers and restarts are not part of tsl: use tryCatch() or suppressWarnings()"},
	{".C .Call .Fortran .External dyn.load sourceCpp cppFunction", "calls to C are not part of tsl"},
	{"as.POSIXct as.POSIXlt strptime ISOdatetime ISOdate Sys.timezone OlsonNames",
		"times of day and time zones are not part of tsl: use as.Date()"},
	{"complex as.complex Conj Arg fft", "complex arithmetic is not part of tsl"},
	{"raw as.raw charToRaw rawToChar readBin writeBin serialize", "raw vectors are not part of tsl"},
	{"file gzfile textConnection open close pipe fifo stdin readline scan",
		"connections are not part of tsl: give a path to readLines(), read_data(), writeLines() or cat(file =)"},
	{"Sys.setlocale Sys.getlocale iconv", "locales are not part of tsl: text is UTF-8, and sorts as in English"},
	{"ordered as.ordered contrasts contrasts<- contr.sum contr.poly contr.helmert C",
		"ordered factors and contrasts other than treatment are not part of tsl: use factor() and relevel()"},
	{"dynardl", "the package dynamac is not part of tsl: use ardl(), uecm() and simulate_shock()"},
	{"dynardl.simulation.plot dynardl.all.plots", "the package dynamac is not part of tsl: use plot() of simulate_shock()"},
	{"pssbounds", "the package dynamac is not part of tsl: use ectest() or bounds_p()"},
	{"dynardl.auto.correlated", "the package dynamac is not part of tsl: use diagnostics()"},
	{"offset", "offsets are not part of tsl: subtract the term from the response"},
	{"glm nls loess lowess optim nlm nlminb integrate smooth.spline HoltWinters ets prcomp princomp kmeans aov gam",
		"general model fitting is not part of tsl: help() lists the models that it has"},
	{"rowwise mutate_at mutate_all mutate_if summarise_at summarise_all summarise_if",
		"this part of dplyr is not part of tsl: use across() within mutate() or summarise(), or rowMeans() and apply()"},
	{"melt gather stack reshape", "this way to reshape is not part of tsl: use pivot_longer()"},
	{"dcast spread", "this way to reshape is not part of tsl: use pivot_wider()"},
	{"data.table fread", "data.table is not part of tsl: use read_data(), and verbs such as mutate() and summarise()"},
	{"ggplot aes geom_line geom_point qplot autoplot ggsave", "ggplot2 is not part of tsl: use plot(), lines() and legend()"},
	{"system system2 shell Sys.setenv download.file url socketConnection browseURL getSymbols",
		"the network and other programs are not part of tsl: save the file first, and read it with read_data()"},
	{"edit fix browser debug", "viewers and debuggers are not part of tsl: use print(), head() or str()"},
}

// absent says why there is no function of a name, or gives "".
func absent(name string) string {
	for _, group := range leftOut {
		if slices.Contains(strings.Fields(group.names), name) {
			return group.reason
		}
	}
	for line := range strings.Lines(otherNames) {
		if pkg, names, _ := strings.Cut(line, ": "); slices.Contains(strings.Fields(names), name) {
			return "this function of R's package " + pkg + " is not part of tsl: help() lists what is, and ??word searches it"
		}
	}
	return ""
}

// otherNames lists functions of R that a script may call, so that none is taken for a typing slip.
//
//go:embed rnames.txt
var otherNames string
