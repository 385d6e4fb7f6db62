package roster

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"telefonista/internal/speech/fault"
)

// Headings, as plainHeading spells them.
var (
	// aliases stand for a column as its own name does.
	aliases = map[string][]string{
		numberColumn: strings.Fields("extension extensao numero ramal ext ext. extn extension_number user_extension nº_de_extensao numero_de_extensao nº_extensao numero_do_ramal"),
		nameColumn:   {"nome"},
	}
	// looseAliases do so only in a sheet that has no better heading: beside Ramal, Nº counts the rows.
	looseAliases = map[string][]string{
		numberColumn: strings.Fields("nº n.º nº. n° no. nr nr. num num. interno"),
		nameColumn:   strings.Fields("full_name nome_completo display_name displayname caller_id_name effective_caller_id_name colaborador funcionario"),
	}
	firstNames = strings.Fields("first_name firstname given_name nome_proprio primeiro_nome")
	lastNames  = strings.Fields("last_name lastname surname apelido sobrenome ultimo_nome")
	// officeWords are no misspelling of a column, though they are close to one.
	officeWords = strings.Fields("zona fone servico")
	// pbxMarks tell a PBX's export, in which pin or language do not mean what ours do.
	pbxMarks = strings.Fields("secret tech sipdriver authid authpassword user_context sip/iax_password registration_password")
	// families begin the names of several columns, or are the Portuguese for such a start.
	families = map[string]string{"barring": "barring_fixed", "barramento": "barring_fixed", "cug": "cug", "dnd": "dnd_schedule", "dndo": "dndo_level"}
)

var errNoSuchColumn = fault.New("esta coluna não existe", "no such column")

// plainHeading forgives case, accents, a colon, and spaces or hyphens for underscores.
func plainHeading(heading string) string {
	heading = strings.Map(func(r rune) rune {
		switch {
		case unicode.In(r, unicode.Mn, unicode.Cf):
			return -1
		case r == '-' || r == ':':
			return ' '
		default:
			return unicode.ToLower(r)
		}
	}, norm.NFD.String(fault.Shortened(heading, longestHeading)))
	return strings.Join(strings.Fields(heading), "_")
}

func columnAmong(spellings map[string][]string, heading string) *column {
	for name, headings := range spellings {
		if slices.Contains(headings, heading) {
			return columnCalled(name)
		}
	}
	return nil
}

func columnHeaded(heading string) *column {
	if c := columnCalled(heading); c != nil {
		return c
	}
	return columnAmong(aliases, heading)
}

func isHeader(cells []string) bool {
	return slices.ContainsFunc(cells[:min(len(cells), maxColumns)], func(cell string) bool {
		heading := plainHeading(cell)
		return heading == numberColumn || slices.Contains(aliases[numberColumn], heading) || slices.Contains(looseAliases[numberColumn], heading)
	})
}

// header is what a sheet's headings mean.
type header struct {
	headings []string
	// columns are those that the sheet has, and sources the positions of each one's
	// cells. Only a name can have two.
	columns []*column
	sources map[*column][]int
	ignored []string
	fromPBX bool
}

// readHeader ignores a column that is not ours, but refuses one that nearly is:
// a misspelt barring_fixed would leave the trunk open.
func readHeader(at place, cells []string) (*header, error) {
	h := &header{sources: map[*column][]int{}}
	for _, cell := range cells {
		h.headings = append(h.headings, plainHeading(cell))
	}
	h.fromPBX = h.find(pbxMarks) >= 0
	for i, heading := range h.headings {
		switch c := columnHeaded(heading); {
		case c == nil, h.fromPBX && (c.name != numberColumn && c.name != nameColumn || h.sources[c] != nil):
		case h.sources[c] != nil:
			return nil, at.cellError(cells[i], fault.New("a coluna aparece duas vezes", "the column stands twice"))
		default:
			h.use(c, i)
		}
	}
	h.useLooseAliases()
	for i, heading := range h.headings {
		if heading == "" || h.isUsed(i) {
			continue
		}
		if meant := nearMiss(heading); meant != "" && !h.fromPBX {
			return nil, at.cellError(cells[i], fault.New("%v; se for %s, escreva-a assim, e se não for, dê-lhe outro nome",
				"%v; if it is %s, spell it so, and if not, give it another name", errNoSuchColumn, meant))
		}
		h.ignored = append(h.ignored, cells[i])
	}
	return h, nil
}

func (h *header) useLooseAliases() {
	for i, heading := range h.headings {
		if c := columnAmong(looseAliases, heading); c != nil && h.sources[c] == nil {
			h.use(c, i)
		}
	}
	name := columnCalled(nameColumn)
	if first := h.find(firstNames); first >= 0 && h.sources[name] == nil {
		h.use(name, first)
		if last := h.find(lastNames); last >= 0 {
			h.use(name, last)
		}
	}
}

func (h *header) find(spellings []string) int {
	return slices.IndexFunc(h.headings, func(heading string) bool { return slices.Contains(spellings, heading) })
}

func (h *header) use(c *column, position int) {
	if h.sources[c] == nil {
		h.columns = append(h.columns, c)
	}
	h.sources[c] = append(h.sources[c], position)
}

func (h *header) isUsed(position int) bool {
	return slices.ContainsFunc(h.columns, func(c *column) bool { return slices.Contains(h.sources[c], position) })
}

// nearMiss returns the column that a heading was probably meant to be, or nothing.
func nearMiss(heading string) string {
	if slices.Contains(officeWords, heading) {
		return ""
	}
	words := strings.Split(heading, "_")
	for _, c := range columns {
		slips := 1 + len(c.name)/9
		sameWords := slices.Equal(slices.Sorted(slices.Values(words)), slices.Sorted(strings.SplitSeq(c.name, "_")))
		if sameWords || editDistance(heading, c.name) <= slips {
			return c.name
		}
	}
	return families[words[0]]
}

// editDistance counts the letters to add, drop, change or swap with a neighbour.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], 1+d[i-2][j-2])
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
