package help

import (
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
)

const referenceOpening = `# Index of functions

<!-- Generated from the declarations; do not edit. -->

` + "`?name`" + ` gives the arguments of a function, its method and an example, and ` +
	"`??word`" + ` searches the help.
A function that R has behaves as R's does, and refuses by name any argument that it lacks.
`

// Reference writes an index of the library as Markdown, with one sentence for each function.
func Reference(library *eval.Library) string {
	var out strings.Builder
	out.WriteString(referenceOpening)
	for _, area := range library.Areas() {
		out.WriteString("\n## " + area.Title + "\n\n")
		var sentences []string
		names := map[string][]string{} // functions with the same sentence share a line
		for _, b := range listed(library, area) {
			sentence := summary(b)
			if names[sentence] == nil {
				sentences = append(sentences, sentence)
			}
			names[sentence] = append(names[sentence], "`"+b.Name+"`")
		}
		for _, sentence := range sentences {
			out.WriteString("- " + strings.Join(names[sentence], ", ") + ": " + asMarkdown(sentence) + "\n")
		}
	}
	return out.String()
}

// asMarkdown puts in code style each word outside backticks that Markdown would read as markup.
func asMarkdown(sentence string) string {
	parts := strings.Split(sentence, "`")
	for i := 0; i < len(parts); i += 2 {
		words := strings.Split(parts[i], " ")
		for j, word := range words {
			if code := strings.TrimRight(word, ".,;:"); strings.ContainsAny(code, `*$<[\`) {
				words[j] = "`" + code + "`" + word[len(code):]
			}
		}
		parts[i] = strings.Join(words, " ")
	}
	return strings.Join(parts, "`")
}
