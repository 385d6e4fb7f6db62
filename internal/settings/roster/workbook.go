package roster

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"telefonista/internal/settings/textfile"
)

func isWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// readWorkbook reads the first sheet that has a header. Cells are taken as
// they are displayed, so a PIN in the format 0000 keeps its zero.
func readWorkbook(data []byte) ([]line, error) {
	const unpacked = 8 * textfile.MaxSize
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: unpacked, UnzipXMLSizeLimit: unpacked})
	if err != nil {
		return nil, fmt.Errorf("this is not a workbook that can be read; save it as .xlsx or CSV: %w", err)
	}
	defer book.Close()
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", sheet, err)
		}
		var lines []line
		for i, cells := range rows {
			for j, cell := range cells {
				cells[j] = norm.NFC.String(strings.TrimSpace(cell))
			}
			if lines == nil && i < maxTitleLines && hasNumberColumn(cells) || lines != nil && strings.Join(cells, "") != "" {
				lines = append(lines, line{i + 1, cells})
			}
		}
		if lines != nil {
			return lines, nil
		}
	}
	return nil, errNoHeader
}
