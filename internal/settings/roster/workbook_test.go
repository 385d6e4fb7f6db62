package roster

import (
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"telefonista/features"
	"telefonista/internal/telephony"
)

func TestWorkbook(t *testing.T) {
	site, _ := features.NewSite(telephony.DefaultConfig())
	book := excelize.NewFile()
	padded, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("0000")})
	err = errors.Join(err,
		book.SetCellStr("Sheet1", "A1", "Lista de extensões"),
		book.SetSheetRow("Sheet1", "A3", &[]string{"Extensão", "Nome", "PIN", "Attendant", "Notas"}),
		book.SetSheetRow("Sheet1", "A5", &[]string{"", "Conceição", "", "sim", "receção"}),
		book.SetCellInt("Sheet1", "A5", 201), book.SetCellInt("Sheet1", "C5", 123))
	read := func() (*Roster, error) {
		data, writeErr := book.WriteToBuffer()
		if err = errors.Join(err, writeErr); err != nil {
			t.Fatal(err)
		}
		return Read(site, data.Bytes())
	}
	if _, err := read(); err == nil || !strings.Contains(err.Error(), "row 5, column pin") || !strings.Contains(err.Error(), "leading zero") {
		t.Errorf("a PIN that lost its zero: %v", err)
	}
	err = book.SetCellStyle("Sheet1", "C5", "C5", padded)
	r, readErr := read()
	if readErr != nil {
		t.Fatal(readErr)
	}
	if s := r.Subscribers[0]; len(r.Subscribers) != 1 || s.Number != "201" || s.Name != "Conceição" || !s.Attendant || !s.PIN.Matches("0123") {
		t.Errorf("read %+v", s)
	}
}
