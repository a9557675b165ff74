// Package data holds the data sets that are bundled with tsl, as CSV files.
// README.md gives the source and the terms of each.
package data

import "embed"

//go:embed *.csv
var files embed.FS

// Set describes a bundled data set.
type Set struct{ Name, About string }

// Sets lists the bundled data sets, by name.
func Sets() []Set {
	return []Set{
		{"airpass", "Monthly international airline passengers, 1949 to 1960 (Box and Jenkins 1976)"},
		{"denmark",
			"Danish money, income, prices and interest rates, 1974Q1 to 1987Q3 (Johansen and Juselius 1990)"},
		{"engel", "Income and food expenditure of 235 Belgian households (Engel 1857)"},
		{"grunfeld", "Investment, value and capital of 11 US firms, 1935 to 1954 (Grunfeld)"},
		{"lutkepohl2", "West German investment, income and consumption, 1960Q1 to 1982Q4 (Lütkepohl 2005)"},
		{"nist_longley", "A collinear regression on US employment, 16 years (Longley 1967; NIST)"},
		{"nist_norris", "Calibration of ozone monitors, 36 points (NIST)"},
		{"nist_wampler1", "y = 1 + x + ... + x^5 for x = 0 to 20 (Wampler 1970; NIST)"},
		{"nist_wampler2", "The same polynomial in x/10 (Wampler 1970; NIST)"},
		{"panel_pwt", "GDP, consumption, capital and people of 24 OECD countries, " +
			"1970 to 2017 (Penn World Table 9.1, CC BY 4.0)"},
		{"usmacro",
			"Twelve US macroeconomic series, 1959Q1 to 2009Q3 (FRED and the Bureau of Labor Statistics)"},
	}
}

// CSV returns the text of a bundled set.
func CSV(name string) (text string, found bool) {
	content, err := files.ReadFile(name + ".csv")
	return string(content), err == nil
}

// Package names the R package whose data folder holds a set that the
// literature uses and that tsl may not bundle. It is empty for any other name.
func Package(name string) string {
	switch name {
	case "seaLevelTempSOI", "warming", "wheat", "grainProduction", "sunspotTemp":
		return "dLagM"
	case "crudeoil", "trends":
		return "fDMA"
	case "agrisus2020", "djstock":
		return "feVAR"
	case "qardl_sim":
		return "qardlr"
	case "PSS2001":
		return "ARDL"
	}
	return ""
}
