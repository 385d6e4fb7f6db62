package roster

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/speech/fault"
	"telefonista/internal/telephony"
)

// row is what a line says of a subscriber.
type row struct {
	place
	columns []*column
	// filled leaves out the empty cells, which are most of an export.
	filled []filledCell
}

type filledCell struct {
	column *column
	text   string
}

func (r row) text(of *column) string {
	for _, cell := range r.filled {
		if cell.column == of {
			return cell.text
		}
	}
	return ""
}

var (
	// failedFormula matches #N/A, #REF!, #NOME?, Err:502, and the #### of a narrow column.
	failedFormula = regexp.MustCompile(`^(#N/[AD]|#[\p{Lu}/0]+[!?]|#{3,}|Err:\d{3})$`)
	// wholeDecimal matches 201.0. With three zeros it could be thousands.
	wholeDecimal = regexp.MustCompile(`^(\d+)[.,]00?$`)
	// nameSubstitutes stand in for what a SIP header cannot hold.
	nameSubstitutes = strings.NewReplacer(`"`, "'", `\`, "/", "\u200b", "", "\u200e", "", "\u200f", "", "\ufeff", "", "\u00ad", "")
)

// row picks the cells to import, and undoes what a spreadsheet has done to them where that is certain.
func (h *header) row(at place, cells []string) (row, error) {
	for i, cell := range cells {
		if cell != "" && (i >= len(h.headings) || h.headings[i] == "") {
			return row{}, at.cellError(strconv.Itoa(i+1), h.strayCell(cell))
		}
	}
	r := row{place: at, columns: h.columns}
	for _, c := range h.columns {
		var text string
		for _, i := range h.sources[c] {
			if i >= len(cells) {
				continue
			} else if failedFormula.MatchString(cells[i]) {
				return row{}, at.cellError(c.name, fault.New("%s é um erro da folha de cálculo; corrija a fórmula, ou escreva o valor",
					"%s is a spreadsheet's error; mend the formula, or type the value", cells[i]))
			}
			text = strings.TrimSpace(text + " " + fromText(cells[i]))
		}
		if c.name == nameColumn {
			text = nameSubstitutes.Replace(text)
		} else if match := wholeDecimal.FindStringSubmatch(text); match != nil {
			text = match[1]
		}
		if text != "" {
			r.filled = append(r.filled, filledCell{c, text})
		}
	}
	return r, nil
}

// strayCell does not repeat a cell that may be a PIN which has slipped to the right.
func (h *header) strayCell(cell string) error {
	if h.sources[columnCalled(pinColumn)] != nil && telephony.Secret(cell).WellFormed() {
		cell = telephony.Secret(cell).String()
	}
	return fault.New("%q não está debaixo de nenhum cabeçalho", "%q is under no heading", cell)
}

// selfSet are the columns that subscribers set themselves too.
var selfSet = []string{
	screeningColumn, "dnd_schedule", "forward_schedule", "forward_schedule_to", "missed_call_message", "missed_call_email", "missed_call_webhook",
}

// take is set for a file, which may be older than what a subscriber has set: of
// that, it changes only what it spells out.
func (c *column) take(site *telephony.Site, s *subscriber, cell string) error {
	switch {
	case cell == "" && slices.Contains(selfSet, c.name):
		return nil
	case strings.EqualFold(cell, none) && slices.Contains(selfSet, c.name) && !c.canOptOut():
		return c.set(site, s, "")
	case c.name != screeningColumn:
		return c.set(site, s, cell)
	}
	lists := map[int]telephony.ScreeningList{}
	maps.Copy(lists, s.Screening)
	err := c.set(site, s, cell)
	maps.Copy(lists, s.Screening)
	s.Screening = lists
	return err
}
